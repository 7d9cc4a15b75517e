package dev.authz.boot.servlet.internal.request;

import static org.assertj.core.api.Assertions.assertThat;

import dev.authz.boot.servlet.internal.request.ScriptedApplication.Event;
import dev.authz.boot.servlet.internal.request.ScriptedApplication.Script;
import dev.authz.boot.servlet.internal.request.ScriptedApplication.SignIn;
import dev.authz.boot.servlet.internal.request.ScriptedApplication.Step;
import java.util.ArrayList;
import java.util.EnumSet;
import java.util.List;
import java.util.Objects;
import java.util.Random;
import java.util.Set;
import java.util.stream.Stream;
import org.junit.jupiter.api.AutoClose;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

/** Holds the callers of real requests against {@link CallerModel}. Vary it with -Dcaller.seed and -Dcaller.rounds. */
class CallerSequencesTest {
    private static final long SEED = Long.getLong("caller.seed", 1);
    private static final int ROUNDS = Integer.getInteger("caller.rounds", 1000);

    /** A step that stands here twice is drawn twice as often. */
    private static final List<Step> IN_A_DISPATCH = steps(
            "ASK ASK ASK_ELSEWHERE LOGIN LOGIN LOGIN LOGOUT LOGOUT_ELSEWHERE LOGOUT_HANDLER SWAP SWAP NARROW CLEAR CLEAR RESTORE RESTORE SAVE FORWARD");

    private static final List<List<Step>> LATER_DISPATCHES =
            List.of(List.of(), steps("ERROR_PAGE"), steps("ASYNC_DISPATCH"), steps("ASYNC_DISPATCH ERROR_PAGE"));

    @AutoClose
    private static final ScriptedApplication besideChain = new ScriptedApplication(true, false);

    @ParameterizedTest(name = "chain {0}, resolver {1}")
    @CsvSource({"true, false", "true, true", "false, false", "false, true"})
    void everyAnswerFollowsTheRule(boolean chain, boolean resolver) {
        Random random = new Random(SEED);
        Set<Step> taken = EnumSet.noneOf(Step.class);
        try (ScriptedApplication app = new ScriptedApplication(chain, resolver)) {
            for (int round = 0; round < ROUNDS; round++) {
                Script script = generate(random);
                List<Event> events = app.run(script);
                assertThat(callersIn(events))
                        .as("seed %d, round %d: %s%n%s", SEED, round, script, events)
                        .isEqualTo(CallerModel.callers(events, chain, resolver));
                events.forEach(event -> taken.add(event.step()));
            }
        }
        // Only a chain serves request.login here.
        assertThat(EnumSet.complementOf(EnumSet.copyOf(taken))).isEqualTo(chain ? Set.of() : Set.of(Step.LOGIN));
    }

    /** These answers come from the manual, so they hold even if the class and the model should share a mistake. */
    @ParameterizedTest(name = "{0}")
    @CsvSource(delimiter = '|', textBlock = """
            a swap is for its own thread, while it stays  | ONCE           | SWAP ASK ASK_ELSEWHERE RESTORE ASK           | swap2 filter1 filter1
            a swap ends with its dispatch                 | ONCE           | SWAP ERROR_PAGE ASK                          | filter1
            a sign-out reaches every thread               | ONCE           | LOGOUT_ELSEWHERE ASK ASK_ELSEWHERE           | nobody nobody
            restoring a context does not undo a sign-out  | ONCE           | SWAP LOGOUT RESTORE ASK                      | nobody
            remember-me does not undo a sign-out          | EVERY_DISPATCH | LOGOUT FORWARD ASK ERROR_PAGE ASK            | nobody nobody
            a logout handler signs out too                | EVERY_DISPATCH | LOGOUT_HANDLER ASYNC_DISPATCH ASK            | nobody
            a login lasts                                 | ONCE           | LOGOUT LOGIN ASK ERROR_PAGE ASK              | login2 login2
            a swap after a login does not last            | ONCE           | LOGOUT LOGIN SWAP ERROR_PAGE ASK             | login2
            a login can be narrowed for a second factor   | NEVER          | LOGIN NARROW SAVE ERROR_PAGE ASK             | login1-narrowed
            other threads wait for a login to be final    | NEVER          | LOGIN ASK ASK_ELSEWHERE                      | login1 nobody
            setting the context signs a first caller in   | NEVER          | SWAP ASYNC_DISPATCH ASK                      | swap1
            """)
    void theRuleMeansWhatTheManualSays(String claim, SignIn signIn, String steps, String callers) {
        assertThat(callersIn(besideChain.run(new Script(signIn, true, steps(steps)))))
                .as(claim)
                .containsExactly(callers.split(" "));
    }

    static Script generate(Random random) {
        List<Step> steps = new ArrayList<>();
        addSteps(steps, random);
        for (Step dispatch : pick(LATER_DISPATCHES, random)) {
            steps.add(dispatch);
            addSteps(steps, random);
        }
        steps.addAll(steps("ASK ASK_ELSEWHERE"));
        return new Script(pick(List.of(SignIn.values()), random), random.nextBoolean(), steps);
    }

    private static void addSteps(List<Step> steps, Random random) {
        for (int left = random.nextInt(7); left > 0; left--) {
            steps.add(pick(IN_A_DISPATCH, random));
        }
    }

    private static <T> T pick(List<T> choices, Random random) {
        return choices.get(random.nextInt(choices.size()));
    }

    private static List<Step> steps(String names) {
        return Stream.of(names.split(" ")).map(Step::valueOf).toList();
    }

    private static List<String> callersIn(List<Event> events) {
        return events.stream().map(Event::caller).filter(Objects::nonNull).toList();
    }
}
