package io.sluice.standalone.bench;

import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Objects;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import org.HdrHistogram.Histogram;
import org.jspecify.annotations.Nullable;
import tools.jackson.databind.json.JsonMapper;

/** The figures of a run. */
final class Report {
    private static final double STANDING_QUEUE_MICROS = 10_000;

    private final List<Row> rows = new ArrayList<>();

    /** The bounds within which a ratio, or else a value, meets its target. */
    record Goal(String text, double least, double most) {
        static Goal atLeast(double ratio) {
            return new Goal("at least " + number(ratio), ratio, Double.POSITIVE_INFINITY);
        }

        static Goal atMost(double ratio) {
            return new Goal("at most " + number(ratio), Double.NEGATIVE_INFINITY, ratio);
        }

        boolean admits(double figure) {
            return figure >= least && figure <= most;
        }
    }

    /** A figure and, where there is one, the figure it stands beside. */
    record Row(
            String measure,
            double value,
            String unit,
            @Nullable String beside,
            @Nullable Double besideValue,
            @Nullable Double ratio,
            @Nullable String target,
            @Nullable Boolean met) {}

    void add(String measure, double value, String unit) {
        rows.add(new Row(measure, value, unit, null, null, null, null, null));
    }

    void add(String measure, double value, String unit, Goal goal) {
        rows.add(new Row(measure, value, unit, null, null, null, goal.text(), goal.admits(value)));
    }

    /** The p99 beside the median. A queue that never drains raises both alike, so a long median is a miss by itself. */
    void tail(String measure, Histogram nanos) {
        double median = Load.micros(nanos, 50);
        Goal goal = median > STANDING_QUEUE_MICROS ? new Goal("no standing queue", 0, 0) : Goal.atMost(10);
        compare(measure + ", p99", new Pair(Load.micros(nanos, 99), median), "us", "median", goal);
    }

    /** With no figure to stand beside, the value is reported alone. */
    void compare(String measure, Pair figures, String unit, String beside, Goal goal) {
        double value = figures.value();
        Double besideValue = figures.beside();
        if (besideValue == null) {
            add(measure, value, unit);
            return;
        }
        double ratio = figures.ratio();
        rows.add(new Row(measure, value, unit, beside, besideValue, ratio, goal.text(), goal.admits(ratio)));
    }

    String json() {
        Map<String, Object> run = new LinkedHashMap<>();
        run.put("java", Runtime.version().toString());
        run.put("processors", Runtime.getRuntime().availableProcessors());
        run.put("measures", rows);
        return JsonMapper.shared().writerWithDefaultPrettyPrinter().writeValueAsString(run);
    }

    String table() {
        List<List<String>> cells =
                new ArrayList<>(List.of(List.of("Measure", "Value", "Beside", "Ratio", "Target", "")));
        for (Row row : rows) {
            cells.add(List.of(
                    row.measure(),
                    number(row.value()) + " " + row.unit(),
                    row.besideValue() == null ? "" : row.beside() + ": " + number(row.besideValue()),
                    row.ratio() == null ? "" : number(row.ratio()),
                    Objects.requireNonNullElse(row.target(), ""),
                    row.met() == null ? "" : row.met() ? "met" : "MISSED"));
        }
        String format = IntStream.range(0, cells.get(0).size())
                .map(column -> cells.stream()
                        .mapToInt(row -> row.get(column).length())
                        .max()
                        .orElse(0))
                .mapToObj(width -> "%-" + (width + 2) + "s")
                .collect(Collectors.joining());
        return cells.stream()
                .map(row -> String.format(format, row.toArray()).stripTrailing())
                .collect(Collectors.joining("\n"));
    }

    private static String number(double value) {
        return String.format(
                Locale.ROOT, Math.abs(value) >= 100 || value == Math.rint(value) ? "%,.0f" : "%.2f", value);
    }
}
