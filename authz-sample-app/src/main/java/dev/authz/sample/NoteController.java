package dev.authz.sample;

import java.util.List;
import org.springframework.http.ResponseEntity;
import org.springframework.web.bind.annotation.GetMapping;
import org.springframework.web.bind.annotation.PathVariable;
import org.springframework.web.bind.annotation.RequestMapping;
import org.springframework.web.bind.annotation.RestController;

/** The URL rules ask only for a signed-in caller here. The service's annotations do the rest. */
@RestController
@RequestMapping("/r/notes")
class NoteController {
    private final NoteService notes;

    NoteController(NoteService notes) {
        this.notes = notes;
    }

    @GetMapping("/of/{owner}")
    List<NoteService.Note> ownedBy(@PathVariable String owner) {
        return notes.ownedBy(owner);
    }

    @GetMapping("/{id:[0-9]+}")
    ResponseEntity<NoteService.Note> byId(@PathVariable int id) {
        return ResponseEntity.of(notes.byId(id));
    }

    @GetMapping(path = "/report", produces = "text/plain;charset=UTF-8")
    String report() {
        return notes.report();
    }

    @GetMapping("/all")
    List<NoteService.Note> all() {
        return notes.all();
    }
}
