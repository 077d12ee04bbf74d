package io.sluice.gateway.kernel;

import com.sun.jna.LastErrorException;
import com.sun.jna.Library;
import com.sun.jna.Native;
import com.sun.jna.NativeLong;
import java.nio.ByteBuffer;

/** The functions of the C library that Java has no equivalent of. */
public interface Libc extends Library {
    Libc INSTANCE = Native.load("c", Libc.class);

    int EPERM = 1;
    int ENOENT = 2;
    int EINTR = 4;
    int ENODEV = 19;
    int SOCK_CLOEXEC = 0x80000;

    int socket(int domain, int type, int protocol) throws LastErrorException;

    int bind(int socket, byte[] address, int length) throws LastErrorException;

    NativeLong send(int socket, byte[] bytes, NativeLong length, int flags) throws LastErrorException;

    NativeLong recv(int socket, ByteBuffer bytes, NativeLong length, int flags) throws LastErrorException;

    int close(int descriptor);

    int unshare(int flags) throws LastErrorException;
}
