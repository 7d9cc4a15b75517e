package consumer.mcp;

import static org.assertj.core.api.Assertions.assertThat;

import consumer.support.App;
import consumer.support.Call;
import org.junit.jupiter.api.AutoClose;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

class AsyncToolsTest {
    @AutoClose
    private static final App app = App.start(McpApplication.class);

    private static Call rpc(String user, String method, String parameters) {
        return app.get("/mcp")
                .as(user)
                .post("{\"jsonrpc\": \"2.0\", \"id\": 1, \"method\": \"%s\", \"params\": %s}"
                        .formatted(method, parameters))
                .header("Content-Type", "application/json")
                .header("Accept", "application/json, text/event-stream");
    }

    private static String call(String user, String tool) {
        String session = rpc(user, "initialize", """
                {"protocolVersion": "2025-06-18", "capabilities": {}, "clientInfo": {"name": "test", "version": "1"}}""").send().header("Mcp-Session-Id");
        return rpc(user, "tools/call", "{\"name\": \"" + tool + "\", \"arguments\": {}}")
                .header("Mcp-Session-Id", session)
                .body();
    }

    @ParameterizedTest
    @ValueSource(strings = {"direct", "delayed"})
    void aToolRunsForWhoeverCalledIt(String tool) {
        assertThat(call("admin", tool)).contains("the secret");
        assertThat(call("user", tool)).contains("Access is denied").doesNotContain("the secret");
    }
}
