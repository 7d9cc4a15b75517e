package consumer.rest;

import dev.authz.core.method.PreAuthorize;
import jakarta.persistence.Entity;
import jakarta.persistence.Id;
import org.springframework.boot.autoconfigure.SpringBootApplication;
import org.springframework.data.jpa.repository.config.EnableJpaRepositories;
import org.springframework.data.repository.CrudRepository;
import org.springframework.web.bind.annotation.GetMapping;
import org.springframework.web.bind.annotation.RestController;

@SpringBootApplication
@EnableJpaRepositories(considerNestedRepositories = true)
@RestController
public class Library {
    @Entity(name = "book")
    public static class Book {
        @Id
        public Long id;
    }

    @Entity(name = "loan")
    public static class Loan {
        @Id
        public Long id;
    }

    public interface Books extends CrudRepository<Book, Long> {}

    @PreAuthorize("hasRole('ADMIN')")
    public interface Loans extends CrudRepository<Loan, Long> {}

    private final Books books;
    private final Loans loans;

    Library(Books books, Loans loans) {
        this.books = books;
        this.loans = loans;
    }

    @GetMapping("/count/books")
    long books() {
        return books.count();
    }

    @GetMapping("/count/loans")
    long loans() {
        return loans.count();
    }
}
