package consumer.web;

import jakarta.servlet.ServletException;
import jakarta.servlet.http.HttpServletRequest;
import jakarta.servlet.http.HttpServletResponse;
import java.io.IOException;
import org.springframework.stereotype.Controller;
import org.springframework.web.bind.annotation.GetMapping;
import org.springframework.web.bind.annotation.ResponseBody;

@Controller
class DispatchController {
    @GetMapping("/open/forward")
    String forward() {
        return "forward:/r/r1";
    }

    @GetMapping("/open/include")
    void include(HttpServletRequest request, HttpServletResponse response) throws ServletException, IOException {
        request.getRequestDispatcher("/r/r1").include(request, response);
    }

    @GetMapping("/open/dispatch")
    void dispatch(HttpServletRequest request, HttpServletResponse response) {
        request.startAsync(request, response).dispatch("/r/r1");
    }

    @GetMapping("/open/bare-dispatch")
    @ResponseBody
    void dispatchUnwrapped(HttpServletRequest request) {
        request.startAsync().dispatch("/r/r1");
    }

    @GetMapping("/open/conflict")
    void conflict(HttpServletResponse response) throws IOException {
        response.sendError(409);
    }

    @GetMapping("/open/broken")
    void broken() {
        throw new IllegalStateException("Broken on purpose");
    }
}
