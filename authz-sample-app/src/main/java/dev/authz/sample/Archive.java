package dev.authz.sample;

import dev.authz.core.method.Secured;
import java.util.List;
import org.springframework.stereotype.Service;

/** No user holds the role that this needs: only run-as gives it. */
@Service
class Archive {
    private final List<String> texts = List.of("Book the train", "Water the plants", "Return the book");

    @Secured("ROLE_RUN_AS_ARCHIVIST")
    int size() {
        return texts.size();
    }
}
