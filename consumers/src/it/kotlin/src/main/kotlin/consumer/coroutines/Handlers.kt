package consumer.coroutines

import dev.authz.core.identity.SecurityContextHolder
import dev.authz.core.method.PreAuthorize
import kotlinx.coroutines.delay
import kotlinx.coroutines.flow.toList
import org.springframework.graphql.data.method.annotation.QueryMapping
import org.springframework.stereotype.Controller
import org.springframework.web.bind.annotation.GetMapping
import org.springframework.web.bind.annotation.PathVariable
import org.springframework.web.bind.annotation.RequestParam
import org.springframework.web.bind.annotation.RestController
import reactor.core.publisher.Mono
import java.time.Duration
import java.util.concurrent.Callable

@RestController
class NoteController(private val notes: Notes) {
    @GetMapping("/report")
    @PreAuthorize("hasRole('ADMIN')")
    suspend fun report() = "report"

    @GetMapping("/inboxes/{name}")
    suspend fun inbox(@PathVariable name: String) = notes.inbox(name)

    @GetMapping("/notes/{owner}")
    suspend fun note(@PathVariable owner: String, @RequestParam millis: Long) = notes.note(owner, millis)?.owner ?: "none"

    @GetMapping("/touch")
    suspend fun touch() = notes.touch()

    @GetMapping("/all")
    suspend fun all() = notes.all().toList().single()

    @GetMapping("/raised")
    suspend fun raised() = "${notes.raised()} then ${SecurityContextHolder.getAuthentication().get().authorities}"
}

@Controller
class Queries(private val notes: Notes) {
    @QueryMapping
    suspend fun suspending(): String {
        delay(5)
        return notes.secret()
    }

    @QueryMapping
    fun reactive(): Mono<String> = Mono.delay(Duration.ofMillis(5)).map { notes.secret() }

    @QueryMapping
    fun callable() = Callable { notes.secret() }
}
