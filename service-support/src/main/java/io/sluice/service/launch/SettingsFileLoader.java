package io.sluice.service.launch;

import static java.nio.charset.StandardCharsets.UTF_8;

import java.io.IOException;
import java.nio.ByteBuffer;
import java.nio.CharBuffer;
import java.nio.charset.CharacterCodingException;
import java.util.List;
import org.springframework.boot.env.PropertySourceLoader;
import org.springframework.boot.env.YamlPropertySourceLoader;
import org.springframework.core.PriorityOrdered;
import org.springframework.core.env.PropertySource;
import org.springframework.core.io.Resource;
import org.yaml.snakeyaml.error.MarkedYAMLException;
import org.yaml.snakeyaml.error.YAMLException;
import org.yaml.snakeyaml.reader.ReaderException;

/**
 * Reads a YAML settings file as Spring does, but a fault names the file, the line and the cause. It never quotes the
 * line, which may hold a secret.
 */
final class SettingsFileLoader implements PropertySourceLoader, PriorityOrdered {
    private final YamlPropertySourceLoader yaml = new YamlPropertySourceLoader();

    /** Spring uses the first loader that knows a file's extension. */
    @Override
    public int getOrder() {
        return HIGHEST_PRECEDENCE;
    }

    @Override
    public String[] getFileExtensions() {
        return yaml.getFileExtensions();
    }

    @Override
    public List<PropertySource<?>> load(String name, Resource file) throws IOException {
        try {
            return yaml.load(name, file);
        } catch (YAMLException e) {
            String path = file.isFile() ? file.getFile().getPath() : file.getDescription();
            throw new StartupException(
                    "The settings file " + path + " is not usable: " + describe(e, file.getContentAsByteArray()) + ".");
        }
    }

    private static String describe(YAMLException fault, byte[] content) {
        if (fault instanceof MarkedYAMLException syntax && syntax.getProblemMark() != null) {
            return "line " + (syntax.getProblemMark().getLine() + 1) + ": " + syntax.getProblem();
        }
        // The decoder stops at the first byte that is not UTF-8.
        CharBuffer text = CharBuffer.allocate(content.length);
        UTF_8.newDecoder().decode(ByteBuffer.wrap(content), text, true);
        String readable = text.flip().toString();
        if (fault.getCause() instanceof CharacterCodingException) {
            return "line " + lineAt(readable, readable.length()) + ": a character is not UTF-8; save the file as UTF-8";
        }
        if (fault instanceof ReaderException character) {
            return "line %d: YAML does not allow the character U+%04X; save the file as UTF-8"
                    .formatted(lineAt(readable, readable.indexOf(character.getCodePoint())), character.getCodePoint());
        }
        return String.valueOf(fault.getMessage()).lines().findFirst().orElse("");
    }

    private static long lineAt(String text, int offset) {
        return 1
                + text.chars().limit(Math.max(offset, 0)).filter(c -> c == '\n').count();
    }
}
