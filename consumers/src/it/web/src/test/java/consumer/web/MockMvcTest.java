package consumer.web;

import static dev.authz.boot.test.MockCallers.caller;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.springframework.test.web.servlet.request.MockMvcRequestBuilders.asyncDispatch;
import static org.springframework.test.web.servlet.request.MockMvcRequestBuilders.get;
import static org.springframework.test.web.servlet.result.MockMvcResultMatchers.content;
import static org.springframework.test.web.servlet.result.MockMvcResultMatchers.status;

import consumer.support.WithMockMvc;
import dev.authz.boot.test.WithCaller;
import dev.authz.core.intercept.AccessDeniedException;
import org.junit.jupiter.api.Test;
import org.springframework.beans.factory.annotation.Autowired;
import org.springframework.boot.test.context.SpringBootTest;
import org.springframework.test.web.servlet.MockMvc;

@SpringBootTest
@WithMockMvc
class MockMvcTest {
    @Autowired
    MockMvc mvc;

    @Autowired
    Reports reports;

    @Test
    void theRulesAndAnnotationsApplyWithNoImport() throws Exception {
        mvc.perform(get("/r/r1")).andExpect(status().isUnauthorized());
        mvc.perform(get("/open/report").with(caller("zhangsan", "r1"))).andExpect(status().isForbidden());
        mvc.perform(get("/open/report").with(caller("lisi", "ROLE_r2")))
                .andExpect(content().string("report"));
    }

    @Test
    void anAsyncReplyIsMadeForTheChosenCaller() throws Exception {
        mvc.perform(asyncDispatch(mvc.perform(get("/open/report/callable").with(caller("lisi", "ROLE_r2")))
                        .andReturn()))
                .andExpect(content().string("report"));
        mvc.perform(asyncDispatch(mvc.perform(get("/open/report/callable").with(caller("zhangsan")))
                        .andReturn()))
                .andExpect(status().isForbidden());
    }

    @Test
    @WithCaller(roles = "r2")
    void aDirectCallIsMadeForTheAnnotatedCaller() {
        assertThat(reports.read()).isEqualTo("report");
    }

    @Test
    void aDirectCallWithNoCallerIsDenied() {
        assertThatThrownBy(reports::read).isInstanceOf(AccessDeniedException.class);
    }
}
