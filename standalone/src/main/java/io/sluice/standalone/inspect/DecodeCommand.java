package io.sluice.standalone.inspect;

import static java.nio.charset.StandardCharsets.US_ASCII;

import io.sluice.go.GoCodec;
import io.sluice.go.GoException;
import io.sluice.go.GoMessage;
import io.sluice.go.MalformedTokenException;
import io.sluice.go.Octets;
import io.sluice.go.Token;
import io.sluice.standalone.cli.CommandException;
import io.sluice.standalone.cli.Subcommand;
import java.io.IOException;
import java.util.HexFormat;
import java.util.List;
import java.util.stream.Stream;
import picocli.CommandLine.Command;
import picocli.CommandLine.Parameters;

/** {@code sluice decode}. */
@Command(name = "decode", description = "Print a COPS message or an authorization token that is given in hex.")
public final class DecodeCommand extends Subcommand {
    private static final int COPS_VERSION = 1;

    @Parameters(
            paramLabel = "HEX",
            description = "The bytes; spaces and colons are ignored. With none, or -, standard input is read.")
    List<String> words = List.of();

    @Override
    public Integer call() throws IOException {
        String text = words.isEmpty() || words.equals(List.of("-"))
                ? new String(System.in.readAllBytes(), US_ASCII)
                : String.join("", words);
        String hex = text.replaceAll("[\\s:]|0[xX]", "");
        if (hex.isEmpty() || hex.length() % 2 != 0 || !hex.chars().allMatch(HexFormat::isHexDigit)) {
            throw new CommandException("That is not hex: give an even number of the digits 0-9 and a-f.");
        }
        byte[] bytes = HexFormat.of().parseHex(hex);
        try {
            // The top four bits are the version in a COPS message, and zero in a token's leading length or P-Type.
            (bytes[0] >> 4 >= COPS_VERSION
                            ? message(GoCodec.decode(bytes))
                            : GoMessageText.token(Token.parse(Octets.of(bytes))))
                    .forEach(out()::println);
        } catch (GoException e) {
            throw new CommandException(
                    "That is not a Go message (COPS error " + e.error().code() + "): " + e.getMessage() + ".", e);
        } catch (MalformedTokenException e) {
            throw new CommandException("That is neither a COPS message nor a token: " + e.getMessage() + ".", e);
        }
        return 0;
    }

    private static List<String> message(GoMessage message) {
        GoMessageText text = GoMessageText.of(message);
        return Stream.concat(
                        Stream.of(text.headline()),
                        Stream.concat(text.envelope().stream(), text.details().stream())
                                .map(line -> "  " + line))
                .toList();
    }
}
