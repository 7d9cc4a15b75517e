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
import org.junit.jupiter.api.extension.ExtendWith;
import org.springframework.beans.factory.annotation.Autowired;
import org.springframework.boot.test.context.SpringBootTest;
import org.springframework.boot.test.system.CapturedOutput;
import org.springframework.boot.test.system.OutputCaptureExtension;
import org.springframework.boot.web.servlet.FilterRegistrationBean;
import org.springframework.test.web.servlet.MockMvc;
import org.springframework.test.web.servlet.setup.MockMvcBuilders;
import org.springframework.web.context.WebApplicationContext;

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
    @ExtendWith(OutputCaptureExtension.class)
    void aMockMvcBuiltByHandNeedsTheFilterAndIsToldSo(WebApplicationContext context, CapturedOutput log)
            throws Exception {
        MockMvcBuilders.webAppContextSetup(context).build().perform(get("/open/who"));
        assertThat(log).contains("no URL rule was applied");

        MockMvcBuilders.webAppContextSetup(context)
                .addFilters(context.getBean("authzFilter", FilterRegistrationBean.class)
                        .getFilter())
                .build()
                .perform(get("/r/r1"))
                .andExpect(status().isUnauthorized());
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
