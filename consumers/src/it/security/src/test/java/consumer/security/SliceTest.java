package consumer.security;

import static org.assertj.core.api.Assertions.assertThat;
import static org.springframework.test.web.servlet.request.MockMvcRequestBuilders.get;
import static org.springframework.test.web.servlet.result.MockMvcResultMatchers.content;
import static org.springframework.test.web.servlet.result.MockMvcResultMatchers.status;

import consumer.support.WebSlice;
import dev.authz.boot.test.WithCaller;
import org.junit.jupiter.api.Test;
import org.springframework.beans.factory.annotation.Autowired;
import org.springframework.context.annotation.Import;
import org.springframework.security.test.context.support.WithMockUser;
import org.springframework.test.web.servlet.MockMvc;

@WebSlice(controllers = ResourceController.class)
@Import(AdvisedChain.class)
class SliceTest {
    @Autowired
    MockMvc mvc;

    @Autowired
    ResourceController controller;

    @Test
    @WithMockUser(username = "zhangsan", authorities = "r1")
    void itsMockUserIsTheCallerOfRequests() throws Exception {
        mvc.perform(get("/r/r1")).andExpect(content().string("reached by zhangsan"));
        mvc.perform(get("/r/r2")).andExpect(status().isForbidden());
        mvc.perform(get("/open/annotated")).andExpect(status().isForbidden());
    }

    @Test
    @WithMockUser(roles = "r2")
    void itsMockUserIsTheCallerOfDirectCalls() {
        assertThat(controller.annotated()).isEqualTo("annotated");
    }

    @Test
    @WithCaller(name = "zhangsan", authorities = "r1")
    void ourCallerWorksBehindItsChain() throws Exception {
        mvc.perform(get("/r/r1")).andExpect(content().string("reached by zhangsan"));
        mvc.perform(get("/r/r2")).andExpect(status().isForbidden());
    }

    @Test
    void theAnonymousCallerMeetsItsEntryPoint() throws Exception {
        mvc.perform(get("/r/r1").accept("text/html")).andExpect(status().isFound());
    }
}
