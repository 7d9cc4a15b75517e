package consumer.security;

import jakarta.servlet.ServletException;
import jakarta.servlet.http.HttpServletRequest;
import jakarta.servlet.http.HttpServletResponse;
import java.io.IOException;
import java.util.concurrent.Callable;
import org.springframework.web.bind.annotation.GetMapping;
import org.springframework.web.bind.annotation.RestController;
import org.springframework.web.servlet.ModelAndView;

@RestController
class ReportController {
    private final Reports reports;

    ReportController(Reports reports) {
        this.reports = reports;
    }

    @GetMapping("/open/ours")
    String ours() {
        return reports.ours();
    }

    @GetMapping("/open/theirs")
    String theirs() {
        return reports.theirs();
    }

    @GetMapping("/open/callable")
    Callable<String> callable() {
        return reports::ours;
    }

    @GetMapping("/open/forward")
    ModelAndView forward() {
        return new ModelAndView("forward:/r/r2");
    }

    @GetMapping("/open/include")
    void include(HttpServletRequest request, HttpServletResponse response) throws ServletException, IOException {
        request.getRequestDispatcher("/r/r2").include(request, response);
    }

    @GetMapping("/open/conflict")
    void conflict(HttpServletResponse response) throws IOException {
        response.sendError(409);
    }
}
