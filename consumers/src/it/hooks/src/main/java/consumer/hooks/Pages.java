package consumer.hooks;

import java.security.Principal;
import org.springframework.stereotype.Controller;
import org.springframework.web.bind.annotation.GetMapping;
import org.springframework.web.bind.annotation.RequestMapping;
import org.springframework.web.bind.annotation.ResponseBody;

@Controller
class Pages {
    private final Documents documents;

    Pages(Documents documents) {
        this.documents = documents;
    }

    @RequestMapping({"/page", "/{area}/page"})
    @ResponseBody
    String page(Principal user) {
        return user == null ? "nobody" : user.getName();
    }

    @GetMapping("/open/read")
    @ResponseBody
    String read() {
        return documents.read();
    }

    @GetMapping("/open/list")
    @ResponseBody
    String list() {
        return documents.list();
    }

    @GetMapping("/open/menu")
    String menu() {
        return "menu";
    }
}
