package io.sluice.testing;

import static org.assertj.core.api.Assertions.assertThat;

import java.io.IOException;
import java.io.UncheckedIOException;
import java.nio.file.Files;
import java.util.List;
import java.util.regex.Pattern;

/** Reads commands and configuration out of the manual, so that tests run what operators copy. */
public final class Manual {
    private static final Pattern BLOCK = Pattern.compile("(?ms)^```\\w*\n(.*?)^```");

    private Manual() {}

    /** The one code block of a page under {@code docs} that has this text. */
    public static String codeBlock(String page, String text) {
        try {
            List<String> blocks = BLOCK.matcher(Files.readString(Checkout.file("docs/" + page)))
                    .results()
                    .map(block -> block.group(1).strip())
                    .filter(block -> block.contains(text))
                    .toList();
            assertThat(blocks).as("the blocks of %s with %s", page, text).hasSize(1);
            return blocks.get(0);
        } catch (IOException e) {
            throw new UncheckedIOException(e);
        }
    }
}
