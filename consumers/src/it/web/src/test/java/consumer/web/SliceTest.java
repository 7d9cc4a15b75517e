package consumer.web;

import static dev.authz.boot.test.AccessTable.Outcome.DENIED;
import static dev.authz.boot.test.AccessTable.Outcome.GRANTED;
import static dev.authz.boot.test.MockCallers.caller;
import static org.mockito.Mockito.when;
import static org.springframework.test.web.servlet.request.MockMvcRequestBuilders.get;
import static org.springframework.test.web.servlet.result.MockMvcResultMatchers.content;
import static org.springframework.test.web.servlet.result.MockMvcResultMatchers.status;

import consumer.support.WebSlice;
import dev.authz.boot.test.AccessTable;
import dev.authz.boot.test.WithCaller;
import dev.authz.core.identity.Authentication;
import org.junit.jupiter.api.Test;
import org.springframework.beans.factory.annotation.Autowired;
import org.springframework.context.ApplicationContext;
import org.springframework.test.context.bean.override.mockito.MockitoBean;
import org.springframework.test.web.servlet.MockMvc;

/** The rules also name a servlet and controllers that this slice does not load. */
@WebSlice(controllers = ResourceController.class)
class SliceTest {
    @Autowired
    MockMvc mvc;

    @Autowired
    ApplicationContext context;

    @MockitoBean(name = "guard")
    Guard guard;

    @Test
    void theRulesApplyWithNoImport() throws Exception {
        mvc.perform(get("/r/r1")).andExpect(status().isUnauthorized());
        mvc.perform(get("/r/r1").with(caller("lisi", "ROLE_r2"))).andExpect(status().isForbidden());
        mvc.perform(get("/r/r1").with(caller("zhangsan", "r1")))
                .andExpect(content().string("reached by zhangsan"));
    }

    @Test
    @WithCaller(name = "lisi", roles = "r2")
    void annotationsApplyWithNoImport() throws Exception {
        mvc.perform(get("/r/r2")).andExpect(status().isOk());
        mvc.perform(get("/open/annotated")).andExpect(status().isForbidden());
        mvc.perform(get("/open/annotated").with(caller("zhangsan", "r1"))).andExpect(status().isOk());
    }

    @Test
    @WithCaller(name = "wangwu")
    void aRuleAsksTheMockedBean() throws Exception {
        when(guard.owns("wangwu", "lisi")).thenReturn(true);
        mvc.perform(get("/owners/lisi")).andExpect(status().isOk());
        mvc.perform(get("/owners/wangwu")).andExpect(status().isForbidden());
    }

    @Test
    void aTableCoversRulesWhoseEndpointsAreNotLoaded() {
        AccessTable.of(context, Authentication.anonymous(), Authentication.of("lisi", "ROLE_r2"))
                .expect("GET /extra/x", DENIED, GRANTED)
                .expect("GET /open/report", GRANTED, GRANTED);
    }
}
