package dev.authz.sample;

import dev.authz.core.method.PostAuthorize;
import dev.authz.core.method.PreAuthorize;
import dev.authz.core.method.Secured;
import java.util.List;
import java.util.Optional;
import org.springframework.stereotype.Service;

/** Shows each annotation. */
@Service
class NoteService {
    record Note(int id, String owner, String text) {}

    private static final List<Note> NOTES =
            List.of(new Note(1, "zhangsan", "Buy tea"), new Note(2, "lisi", "Renew the certificate"));

    private final Archive archive;

    NoteService(Archive archive) {
        this.archive = archive;
    }

    @PreAuthorize("#owner == authentication.name")
    List<Note> ownedBy(String owner) {
        return NOTES.stream().filter(note -> note.owner().equals(owner)).toList();
    }

    /** Whose note it is cannot be known before it is found. */
    @PostAuthorize("returnObject.isEmpty() or returnObject.get().owner == authentication.name")
    Optional<Note> byId(int id) {
        return NOTES.stream().filter(note -> note.id() == id).findFirst();
    }

    /** The role r2 may have this report, yet may not use the archive for anything else. */
    @Secured({"ROLE_r2", "RUN_AS_ARCHIVIST"})
    String report() {
        return NOTES.size() + " notes in use, " + archive.size() + " in the archive\n";
    }

    @Secured(OnCallVoter.ON_CALL)
    List<Note> all() {
        return NOTES;
    }
}
