package io.sluice.go;

import java.util.function.ToIntFunction;
import java.util.stream.Stream;

/** Finds an enum's constant by its number on the wire. */
final class CodeLookup<E> {
    private final E[] constants;
    private final int[] codes;

    CodeLookup(E[] constants, ToIntFunction<E> code) {
        this.constants = constants;
        this.codes = Stream.of(constants).mapToInt(code).toArray();
    }

    E find(int code, E otherwise) {
        for (int i = 0; i < codes.length; i++) {
            if (codes[i] == code) {
                return constants[i];
            }
        }
        return otherwise;
    }
}
