package consumer.coroutines

import dev.authz.core.identity.SecurityContextHolder
import dev.authz.core.method.PostAuthorize
import dev.authz.core.method.PreAuthorize
import dev.authz.core.method.Secured
import kotlinx.coroutines.delay
import kotlinx.coroutines.flow.Flow
import kotlinx.coroutines.flow.flow
import org.springframework.boot.autoconfigure.SpringBootApplication
import org.springframework.stereotype.Service

@SpringBootApplication
class KotlinApplication

data class Note(val owner: String)

fun who(): String = SecurityContextHolder.getAuthentication().map { it.name }.orElse("nobody")

@Service
class Notes {
    @PreAuthorize("hasRole('ADMIN')")
    fun secret() = "secret"

    @PreAuthorize("#name == authentication.name")
    suspend fun inbox(name: String, greeting: String = "inbox of"): String {
        delay(1)
        return "$greeting $name"
    }

    @PostAuthorize("returnObject == null or returnObject.owner == authentication.name")
    suspend fun note(owner: String, millis: Long): Note? {
        delay(millis)
        return if (owner == "none") null else Note(owner)
    }

    @PostAuthorize("hasRole('ADMIN')")
    suspend fun touch() = delay(1)

    @Secured("ROLE_USER", "RUN_AS_ARCHIVIST")
    suspend fun raised(): Boolean {
        delay(1)
        return SecurityContextHolder.getAuthentication().get().holdsDirectly("ROLE_RUN_AS_ARCHIVIST")
    }

    @PreAuthorize("hasRole('ADMIN')")
    suspend fun all(): Flow<String> = flow {
        delay(1)
        emit(secret())
    }
}
