package dev.authz.boot.source.internal;

import java.io.IOException;
import java.net.InetAddress;
import java.net.ServerSocket;
import java.net.Socket;
import java.nio.charset.StandardCharsets;
import java.util.List;
import java.util.concurrent.Callable;
import java.util.concurrent.CopyOnWriteArrayList;
import java.util.concurrent.FutureTask;
import java.util.concurrent.atomic.AtomicReference;

/** Passes connections on to a loopback port, and can let one go silent as a lost route does. */
final class Relay implements AutoCloseable {
    /** While set, the next connection that sends this text stays open and passes nothing more. */
    final AtomicReference<String> silenceAt = new AtomicReference<>();

    private final ServerSocket server = new ServerSocket(0, 50, InetAddress.getLoopbackAddress());
    private final List<Socket> sockets = new CopyOnWriteArrayList<>();

    Relay(int target) throws IOException {
        inBackground(() -> {
            while (true) {
                Socket client = server.accept();
                Socket database = new Socket(InetAddress.getLoopbackAddress(), target);
                sockets.addAll(List.of(client, database));
                inBackground(() -> database.getInputStream().transferTo(client.getOutputStream()));
                inBackground(() -> forward(client, database));
            }
        });
    }

    private boolean forward(Socket client, Socket database) throws IOException {
        byte[] buffer = new byte[8192];
        for (int count; (count = client.getInputStream().read(buffer)) > 0; ) {
            String trigger = silenceAt.get();
            if (trigger != null
                    && new String(buffer, 0, count, StandardCharsets.ISO_8859_1).contains(trigger)
                    && silenceAt.compareAndSet(trigger, null)) {
                return false;
            }
            database.getOutputStream().write(buffer, 0, count);
        }
        // A client that cancels a query waits for the other side to close.
        client.close();
        return true;
    }

    private static void inBackground(Callable<?> work) {
        Thread thread = new Thread(new FutureTask<>(work));
        thread.setDaemon(true);
        thread.start();
    }

    int port() {
        return server.getLocalPort();
    }

    @Override
    public void close() throws IOException {
        server.close();
        for (Socket socket : sockets) {
            socket.close();
        }
    }
}
