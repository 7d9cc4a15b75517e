package consumer.coroutines

import kotlinx.coroutines.Dispatchers
import kotlinx.coroutines.async
import kotlinx.coroutines.coroutineScope
import kotlinx.coroutines.delay
import kotlinx.coroutines.flow.Flow
import kotlinx.coroutines.flow.flow
import kotlinx.coroutines.reactive.asPublisher
import kotlinx.coroutines.reactor.asFlux
import kotlinx.coroutines.reactor.awaitSingle
import kotlinx.coroutines.sync.Mutex
import kotlinx.coroutines.sync.Semaphore
import kotlinx.coroutines.sync.withLock
import kotlinx.coroutines.sync.withPermit
import kotlinx.coroutines.withContext
import org.apache.commons.logging.Log
import org.apache.commons.logging.LogFactory
import org.springframework.scheduling.annotation.EnableScheduling
import org.springframework.scheduling.annotation.Scheduled
import org.springframework.web.bind.annotation.GetMapping
import org.springframework.web.bind.annotation.PathVariable
import org.springframework.web.bind.annotation.RestController
import reactor.core.publisher.Flux
import reactor.core.publisher.Mono
import java.time.Duration
import java.util.concurrent.ConcurrentHashMap

abstract class Logging {
    protected val log: Log = LogFactory.getLog(javaClass)
}

/** Handlers and a job that resume one another. Each says whom it ran for. */
@RestController
@EnableScheduling
class Shared : Logging() {
    private val mutex = Mutex()
    private val permits = Semaphore(2)
    val seenByJob: MutableSet<String> = ConcurrentHashMap.newKeySet()

    private fun busy(): String {
        Thread.sleep(1)
        return who()
    }

    private suspend fun run(steps: String): String = steps.flatMap { step ->
        val inside = when (step) {
            'a' -> mutex.withLock { busy() }
            'b' -> permits.withPermit { busy() }
            'c' -> withContext(Dispatchers.IO) { mutex.withLock { busy() } }
            'd' -> coroutineScope { async { mutex.withLock { busy() } }.await() }
            'e' -> Mono.delay(Duration.ofMillis(1)).map { who() }.awaitSingle()
            else -> delay(1).let { who() }
        }
        listOf(inside, who())
    }.distinct().joinToString()

    @GetMapping("/suspending/{steps}")
    suspend fun suspending(@PathVariable steps: String) = run(steps)

    @GetMapping("/flow/{steps}")
    fun flowing(@PathVariable steps: String): Flow<String> = flow { emit(run(steps)) }

    @GetMapping("/both/{steps}")
    suspend fun both(@PathVariable steps: String): Flow<String> = flow { emit(run(steps)) }

    @GetMapping("/flux/{steps}")
    fun flux(@PathVariable steps: String): Flux<String> = flowing(steps).asFlux().map { it }

    @GetMapping("/merged/{steps}")
    fun merged(@PathVariable steps: String): Flux<String> = Flux.merge(flowing(steps).asFlux(), Flux.empty())

    @GetMapping("/published/{steps}")
    fun published(@PathVariable steps: String): Flux<String> = Flux.just(1).flatMap { flowing(steps).asPublisher() }

    @GetMapping("/paced/{steps}")
    fun paced(@PathVariable steps: String): Mono<String> = flow { repeat(3) { emit(who()) } }.asFlux()
        .concatMap { seen -> flowing(steps).asFlux().map { seen } }
        .distinct()
        .reduce(String::plus)

    @Scheduled(fixedDelay = 5)
    suspend fun job() {
        seenByJob.add(run("a"))
    }
}
