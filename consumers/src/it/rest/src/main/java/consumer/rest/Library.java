package consumer.rest;

import dev.authz.core.method.PreAuthorize;
import jakarta.persistence.Entity;
import jakarta.persistence.EntityListeners;
import jakarta.persistence.Id;
import jakarta.persistence.PrePersist;
import java.util.Optional;
import org.aspectj.lang.ProceedingJoinPoint;
import org.aspectj.lang.annotation.Around;
import org.aspectj.lang.annotation.Aspect;
import org.springframework.beans.factory.ObjectProvider;
import org.springframework.beans.factory.annotation.Autowired;
import org.springframework.boot.autoconfigure.SpringBootApplication;
import org.springframework.data.jpa.repository.config.EnableJpaRepositories;
import org.springframework.data.repository.CrudRepository;
import org.springframework.data.rest.core.annotation.RepositoryRestResource;
import org.springframework.stereotype.Component;
import org.springframework.web.bind.annotation.GetMapping;
import org.springframework.web.bind.annotation.RequestParam;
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

    @Entity(name = "fine")
    @EntityListeners(Auditor.class)
    public static class Fine {
        @Id
        public Long id;
    }

    public static class Auditor {
        @Autowired
        private ObjectProvider<Loans> loans;

        @PrePersist
        void before(Fine unused) {
            loans.getObject().count();
        }
    }

    @RepositoryRestResource(exported = false)
    public interface Fines extends CrudRepository<Fine, Long> {
        @Override
        @PreAuthorize("hasRole('ADMIN')")
        Optional<Fine> findById(Long id);

        default boolean isOwed(long id) {
            return findById(id).isPresent();
        }
    }

    @RestController
    record Cashier(Fines fines) {
        @GetMapping("/count/owed")
        boolean owed() {
            return fines.isOwed(1);
        }

        @GetMapping("/count/fine")
        void fine() {
            Fine fine = new Fine();
            fine.id = System.nanoTime();
            fines.save(fine);
        }

        @GetMapping("/count/bound")
        void bound(@RequestParam(name = "id", defaultValue = "1") Fine unused) {}
    }

    @Aspect
    @Component
    static class Fallback {
        @Around("execution(* *..Library.absorbed())")
        Object around(ProceedingJoinPoint call) throws Throwable {
            try {
                return call.proceed();
            } catch (RuntimeException e) {
                return 0L;
            }
        }
    }

    @GetMapping("/count/absorbed")
    public long absorbed() {
        return loans.count();
    }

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
