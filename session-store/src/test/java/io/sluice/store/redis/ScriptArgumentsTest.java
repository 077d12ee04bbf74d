package io.sluice.store.redis;

import static io.sluice.store.redis.LuaScript.argument;
import static java.nio.charset.StandardCharsets.US_ASCII;
import static org.assertj.core.api.Assertions.assertThat;

import io.netty.buffer.ByteBuf;
import io.netty.buffer.Unpooled;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

class ScriptArgumentsTest {
    @ParameterizedTest
    @ValueSource(ints = {0, 9, 10, 99, 100, 1000, 123_456})
    void eachIsABulkStringOfResp(int length) {
        String value = "x".repeat(length);
        ScriptArguments arguments = new ScriptArguments(
                argument("sha"), new byte[][] {argument("a"), argument("bc")}, new byte[][] {argument(value)});
        ByteBuf out = Unpooled.buffer();

        arguments.encode(out);

        assertThat(out.toString(US_ASCII))
                .isEqualTo("$3\r\nsha\r\n$1\r\n2\r\n$1\r\na\r\n$2\r\nbc\r\n$" + length + "\r\n" + value + "\r\n");
        assertThat(arguments.count()).isEqualTo(5);
        assertThat(arguments.getFirstEncodedKey().array()).isEqualTo(argument("a"));
    }
}
