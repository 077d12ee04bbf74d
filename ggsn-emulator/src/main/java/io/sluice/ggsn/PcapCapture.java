package io.sluice.ggsn;

import io.netty.channel.ChannelHandler;
import io.netty.handler.pcap.PcapWriteHandler;
import java.io.BufferedOutputStream;
import java.io.IOException;
import java.io.OutputStream;
import java.io.UncheckedIOException;
import java.net.InetSocketAddress;
import java.nio.file.Files;
import java.nio.file.Path;

/** A pcap file that all the connections of one GGSN write to. */
final class PcapCapture {
    private final OutputStream file;

    PcapCapture(Path path) {
        try {
            file = new BufferedOutputStream(Files.newOutputStream(path));
            PcapWriteHandler.writeGlobalHeader(file);
        } catch (IOException e) {
            throw new UncheckedIOException("cannot write the capture " + path, e);
        }
    }

    /** Records one connection. The PDF's port is written as 3288, so that any dissector takes it for COPS. */
    ChannelHandler recorder(InetSocketAddress local, InetSocketAddress pdf) {
        return PcapWriteHandler.builder()
                .writePcapGlobalHeader(false)
                .sharedOutputStream(true)
                .forceTcpChannel(new InetSocketAddress(pdf.getAddress(), PdfDirectory.COPS_PORT), local, false)
                .build(file);
    }

    void close() {
        try {
            file.close();
        } catch (IOException e) {
            throw new UncheckedIOException("cannot finish the capture", e);
        }
    }
}
