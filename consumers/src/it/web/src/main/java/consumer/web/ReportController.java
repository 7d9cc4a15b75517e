package consumer.web;

import java.util.concurrent.Callable;
import java.util.concurrent.CompletableFuture;
import org.springframework.web.bind.annotation.GetMapping;
import org.springframework.web.bind.annotation.RestController;

@RestController
class ReportController {
    private final Reports reports;

    ReportController(Reports reports) {
        this.reports = reports;
    }

    @GetMapping("/open/report")
    String read() {
        return reports.read();
    }

    @GetMapping("/open/report/callable")
    Callable<String> callable() {
        return reports::read;
    }

    @GetMapping("/open/report/async")
    CompletableFuture<String> async() {
        return reports.prepare();
    }
}
