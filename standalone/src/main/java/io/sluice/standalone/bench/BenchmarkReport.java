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

/** Collects the results of a benchmark run, and formats them as a table or as JSON. */
final class BenchmarkReport {
    private static final double STANDING_QUEUE_MICROS = 10_000;

    private final List<Row> rows = new ArrayList<>();

    /**
     * The bounds that a result must lie within. They apply to its ratio to the baseline, or to its value if it has
     * none.
     */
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

    /**
     * One result, with its baseline ({@code beside}) and target if it has them. The component names are the JSON keys.
     */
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

    /**
     * Reports the p99 against the median. A queue that never drains raises both and leaves their ratio low, so a long
     * median misses the target whatever the ratio.
     */
    void addTailLatency(String measure, Histogram nanos) {
        double median = LoadGenerator.percentileMicros(nanos, 50);
        Goal goal = median > STANDING_QUEUE_MICROS ? new Goal("no standing queue", 0, 0) : Goal.atMost(10);
        addComparison(
                measure + ", p99",
                new Measurement(LoadGenerator.percentileMicros(nanos, 99), median),
                "us",
                "median",
                goal);
    }

    /** Reports a value against its baseline, or alone if the measurement has no baseline. */
    void addComparison(String measure, Measurement figures, String unit, String beside, Goal goal) {
        double value = figures.value();
        Double besideValue = figures.baseline();
        if (besideValue == null) {
            add(measure, value, unit);
            return;
        }
        double ratio = figures.ratio();
        rows.add(new Row(measure, value, unit, beside, besideValue, ratio, goal.text(), goal.admits(ratio)));
    }

    /** Reports a value beside its baseline, where the target is for the value itself. */
    void addBeside(String measure, Measurement figures, String unit, String beside, Goal goal) {
        rows.add(new Row(
                measure,
                figures.value(),
                unit,
                beside,
                figures.baseline(),
                null,
                goal.text(),
                goal.admits(figures.value())));
    }

    /** Reports a value against its baseline, where the ratio has no target. */
    void addComparison(String measure, Measurement figures, String unit, String beside) {
        rows.add(new Row(measure, figures.value(), unit, beside, figures.baseline(), figures.ratio(), null, null));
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
