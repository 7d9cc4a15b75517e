package consumer.web;

import static org.mockito.Mockito.when;
import static org.springframework.test.web.servlet.request.MockMvcRequestBuilders.get;
import static org.springframework.test.web.servlet.result.MockMvcResultMatchers.content;

import consumer.support.WithMockMvc;
import org.junit.jupiter.api.Test;
import org.springframework.beans.factory.annotation.Autowired;
import org.springframework.boot.test.context.SpringBootTest;
import org.springframework.test.context.bean.override.mockito.MockitoBean;
import org.springframework.test.web.servlet.MockMvc;

@SpringBootTest
@WithMockMvc
class MockedSecuredBeanTest {
    @Autowired
    MockMvc mvc;

    @MockitoBean
    Reports reports;

    @Test
    void aMockOfASecuredClassHasNoChecks() throws Exception {
        when(reports.read()).thenReturn("mocked");
        mvc.perform(get("/open/report")).andExpect(content().string("mocked"));
    }
}
