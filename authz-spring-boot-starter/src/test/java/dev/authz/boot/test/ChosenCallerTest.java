package dev.authz.boot.test;

import static dev.authz.boot.test.MockCallers.caller;
import static org.assertj.core.api.Assertions.assertThat;
import static org.springframework.test.web.servlet.request.MockMvcRequestBuilders.get;
import static org.springframework.test.web.servlet.result.MockMvcResultMatchers.content;
import static org.springframework.test.web.servlet.result.MockMvcResultMatchers.status;

import dev.authz.boot.support.Call;
import dev.authz.boot.support.Echo;
import dev.authz.core.identity.Authentication;
import dev.authz.core.identity.SecurityContextHolder;
import jakarta.servlet.Filter;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Nested;
import org.junit.jupiter.api.Test;
import org.springframework.beans.factory.annotation.Qualifier;
import org.springframework.boot.autoconfigure.EnableAutoConfiguration;
import org.springframework.boot.test.context.SpringBootTest;
import org.springframework.boot.test.web.server.LocalServerPort;
import org.springframework.boot.web.servlet.FilterRegistrationBean;
import org.springframework.test.annotation.DirtiesContext;
import org.springframework.test.web.servlet.MockMvc;
import org.springframework.test.web.servlet.setup.MockMvcBuilders;
import org.springframework.web.context.WebApplicationContext;

@SpringBootTest(
        classes = {ChosenCallerTest.Application.class, Echo.class},
        webEnvironment = SpringBootTest.WebEnvironment.RANDOM_PORT,
        properties = {"server.address=127.0.0.1", "authz.rules[0].path=/**", "authz.rules[0].access=fullyAuthenticated"
        })
@DirtiesContext
class ChosenCallerTest {
    @EnableAutoConfiguration
    static class Application {}

    private MockMvc mvc;

    @BeforeEach
    void buildMockMvc(WebApplicationContext context, @Qualifier("authzFilter") FilterRegistrationBean<Filter> authz) {
        mvc = MockMvcBuilders.webAppContextSetup(context)
                .addFilters(authz.getFilter())
                .build();
    }

    @Test
    void aPostProcessorChoosesTheCallerOfOneRequest() throws Exception {
        mvc.perform(get("/x").with(caller("lisi"))).andExpect(content().string("GET /x as lisi"));
        mvc.perform(get("/x").with(caller(Authentication.of("lisi").remembered())))
                .andExpect(status().isForbidden());
        mvc.perform(get("/x")).andExpect(status().isUnauthorized());
    }

    @Test
    void aTestWithoutTheAnnotationHasNoCaller() {
        assertThat(SecurityContextHolder.getAuthentication()).isEmpty();
    }

    @Test
    @WithCaller(
            name = "lisi",
            authorities = "r1",
            roles = {"r2", "ROLE_r3"})
    void rolesGetThePrefixAndAuthoritiesDoNot() {
        assertThat(SecurityContextHolder.getAuthentication())
                .contains(Authentication.of("lisi", "r1", "ROLE_r2", "ROLE_r3"));
    }

    @Nested
    @WithCaller(name = "zhangsan")
    class AnnotatedClass {
        @Test
        void itsCallerMakesEveryMockRequest() throws Exception {
            mvc.perform(get("/x")).andExpect(content().string("GET /x as zhangsan"));
            mvc.perform(get("/y")).andExpect(content().string("GET /y as zhangsan"));
        }

        @Test
        @WithCaller(name = "lisi")
        void aMethodOverridesTheClassAndAPostProcessorOverridesBoth() throws Exception {
            mvc.perform(get("/x")).andExpect(content().string("GET /x as lisi"));
            mvc.perform(get("/x").with(caller(Authentication.anonymous()))).andExpect(status().isUnauthorized());
        }

        @Test
        void aRealServerDoesNotSeeIt(@LocalServerPort int port) {
            assertThat(new Call(port, "GET", "/x").status()).isEqualTo(401);
        }
    }
}
