package consumer.security;

import static org.assertj.core.api.Assertions.assertThat;

import consumer.support.App;
import org.junit.jupiter.api.AutoClose;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class SignedInByItsChainTest {
    @AutoClose
    private static final App app = Apps.with(AdvisedChain.class);

    @ParameterizedTest
    @CsvSource(textBlock = """
            /r/r1,          401, 200, 403
            /r/r2,          401, 403, 200
            /r/named,       401, 403, 200
            /open/who,      200, 200, 200
            /unlisted,      401, 403, 403
            /open/ours,     401, 403, 200
            /open/theirs,   401, 403, 200
            /open/callable, 401, 403, 200
            /open/forward,  401, 403, 200
            /open/include,  401, 403, 200
            /open/conflict, 409, 409, 409
            /open/who;x,    400, 400, 400
            """)
    void eachCallerGetsWhatOurRulesAndAnnotationsSay(String path, int anonymous, int zhangsan, int lisi) {
        assertThat(Apps.statuses(app.get(path))).containsExactly(anonymous, zhangsan, lisi);
    }

    @Test
    void aControllerStillTakesItsAuthenticationAsAParameter() {
        assertThat(app.get("/r/theirs").as("lisi").body()).isEqualTo("UsernamePasswordAuthenticationToken");
    }

    @Test
    void aSwappedContextHoldsOnlyDuringTheSwap() {
        assertThat(app.get("/open/swap/role").as("zhangsan").body()).isEqualTo("ours false");
        assertThat(Apps.statuses(app.get("/open/swap/call"))).containsExactly(401, 403, 200);
        assertThat(Apps.statuses(app.get("/open/swap/callable"))).containsExactly(401, 403, 200);
    }

    @Test
    void aSwappedContextIsNotLeftBehindForOtherThreads() {
        assertThat(app.get("/open/swap/thread").as("zhangsan").body()).isEqualTo("ours false");
    }
}
