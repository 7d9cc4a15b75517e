package dev.authz.boot.servlet.internal.request;

import jakarta.servlet.ReadListener;
import jakarta.servlet.ServletInputStream;
import java.io.ByteArrayInputStream;
import java.io.ByteArrayOutputStream;
import java.io.IOException;

/** A form's body, which remembers what has passed through it and can read the rest ahead of the application. */
final class FormBody extends ServletInputStream {
    static final int MOST_BYTES = 2 * 1024 * 1024;

    private final ServletInputStream source;
    private final ByteArrayOutputStream seen = new ByteArrayOutputStream();
    private ByteArrayInputStream ahead = new ByteArrayInputStream(new byte[0]);
    private boolean drained;

    FormBody(ServletInputStream source) {
        this.source = source;
    }

    /** The whole body, or more than {@link #MOST_BYTES} of it. Call it once. */
    byte[] readAhead() throws IOException {
        byte[] rest = source.readNBytes(Math.max(0, MOST_BYTES + 1 - seen.size()));
        ahead = new ByteArrayInputStream(rest);
        seen.writeBytes(rest);
        drained = seen.size() <= MOST_BYTES;
        return seen.toByteArray();
    }

    @Override
    public int read() throws IOException {
        byte[] one = new byte[1];
        return read(one, 0, 1) < 0 ? -1 : one[0] & 0xff;
    }

    @Override
    public int read(byte[] buffer, int offset, int length) throws IOException {
        if (drained || ahead.available() > 0) {
            return ahead.read(buffer, offset, length);
        }
        int count = source.read(buffer, offset, length);
        if (count > 0 && seen.size() <= MOST_BYTES) {
            seen.write(buffer, offset, count);
        }
        return count;
    }

    @Override
    public boolean isFinished() {
        return ahead.available() == 0 && (drained || source.isFinished());
    }

    @Override
    public boolean isReady() {
        return drained || source.isReady();
    }

    @Override
    public void setReadListener(ReadListener listener) {
        if (!drained) {
            source.setReadListener(listener);
            return;
        }
        try {
            listener.onDataAvailable();
            listener.onAllDataRead();
        } catch (IOException e) {
            listener.onError(e);
        }
    }
}
