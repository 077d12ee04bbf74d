package io.sluice.gateway.kernel;

import com.sun.jna.Library;
import com.sun.jna.Native;
import com.sun.jna.Pointer;

/** Runs nftables commands in this process, a hundred times faster than starting {@code nft}. For one thread. */
public final class Libnftables implements AutoCloseable {
    private static final int MAX_ERROR_LENGTH = 200;

    private final Functions library;
    private final Pointer context;

    /** The part of libnftables(3) that is used. */
    interface Functions extends Library {
        Pointer nft_ctx_new(int flags);

        int nft_ctx_buffer_error(Pointer context);

        String nft_ctx_get_error_buffer(Pointer context);

        int nft_run_cmd_from_buffer(Pointer context, String commands);

        void nft_ctx_free(Pointer context);
    }

    /** Open a {@link NetlinkReader} first: if the kernel has no nftables, the library ends the process. */
    public Libnftables() {
        try {
            library = Native.load("libnftables.so.1", Functions.class);
        } catch (UnsatisfiedLinkError e) {
            throw new KernelException("libnftables is not installed (on Debian: apt-get install libnftables1)");
        }
        context = library.nft_ctx_new(0);
        library.nft_ctx_buffer_error(context);
    }

    /** Runs the commands as one transaction: all take effect at the same instant, or none does. */
    public void run(String commands) {
        int status = library.nft_run_cmd_from_buffer(context, commands);
        if (status != 0) {
            String error = library.nft_ctx_get_error_buffer(context)
                    .lines()
                    .findFirst()
                    .orElse("no cause given");
            throw new KernelException(
                    "nftables refused: " + error.substring(0, Math.min(error.length(), MAX_ERROR_LENGTH)));
        }
    }

    @Override
    public void close() {
        library.nft_ctx_free(context);
    }
}
