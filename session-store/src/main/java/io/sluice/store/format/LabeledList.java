package io.sluice.store.format;

import io.sluice.go.Octets;
import io.sluice.session.TaggedField;
import io.sluice.session.TaggedFields;
import java.util.ArrayList;
import java.util.List;
import java.util.function.BiConsumer;
import java.util.function.Function;
import org.jspecify.annotations.Nullable;

/**
 * The stored form of a list of events or steps. Releases up to 0.2.0 can read only the items whose kind has a code, so
 * only those are in the list itself. The others, each with its position, go in a tagged field.
 *
 * @param label the label of an item's kind; null if the kind has a code
 */
record LabeledList<T>(Function<T, @Nullable String> label, BiConsumer<FormatWriter, T> writer, Reader<T> reader) {

    private static final TaggedField<Octets> LABELED = new TaggedField<>(0, octets -> octets, octets -> octets);

    /** Reads what the writer wrote. */
    interface Reader<T> {
        /** The label is null for an item whose kind has a code. */
        T read(FormatReader in, @Nullable String label);
    }

    /** How many of the items a release up to 0.2.0 does not see. */
    int countLabeled(List<T> items) {
        int count = 0;
        for (T item : items) {
            count += label.apply(item) == null ? 0 : 1;
        }
        return count;
    }

    void write(FormatWriter out, List<T> items) {
        if (countLabeled(items) == 0) {
            out.tagged(TaggedFields.NONE).list(items, writer);
            return;
        }
        FormatWriter labeled = new FormatWriter(Long.SIZE);
        List<T> coded = new ArrayList<>();
        for (int position = 0; position < items.size(); position++) {
            T item = items.get(position);
            String name = label.apply(item);
            if (name == null) {
                coded.add(item);
            } else {
                writer.accept(labeled.flag(true).number(position).text(name), item);
            }
        }
        out.tagged(TaggedFields.NONE.with(LABELED, labeled.flag(false).toBytes()))
                .list(coded, writer);
    }

    List<T> read(FormatReader in) {
        Octets labeled = in.tagged().get(LABELED);
        List<T> coded = in.list(from -> reader.read(from, null));
        if (labeled == null) {
            return coded;
        }
        return FormatReader.read(labeled.toByteArray(), from -> {
            List<T> items = new ArrayList<>(coded);
            while (from.flag()) {
                items.add(from.integer(), reader.read(from, from.text()));
            }
            return List.copyOf(items);
        });
    }
}
