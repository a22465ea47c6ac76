package harness;

import java.nio.ByteBuffer;
import java.nio.ByteOrder;
import java.nio.DoubleBuffer;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Duration;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.function.Consumer;
import org.apache.flink.api.common.functions.AggregateFunction;
import org.apache.flink.api.common.typeinfo.TypeInformation;
import org.apache.flink.api.common.typeinfo.Types;
import org.apache.flink.api.java.tuple.Tuple3;
import org.apache.flink.shaded.jackson2.com.fasterxml.jackson.databind.ObjectMapper;
import org.apache.flink.streaming.api.datastream.DataStream;
import org.apache.flink.streaming.api.datastream.DataStreamUtils;
import org.apache.flink.streaming.api.environment.StreamExecutionEnvironment;
import org.apache.flink.streaming.api.functions.windowing.WindowFunction;
import org.apache.flink.streaming.api.operators.AbstractStreamOperator;
import org.apache.flink.streaming.api.operators.OneInputStreamOperator;
import org.apache.flink.streaming.api.watermark.Watermark;
import org.apache.flink.streaming.api.windowing.assigners.EventTimeSessionWindows;
import org.apache.flink.streaming.api.windowing.assigners.TumblingEventTimeWindows;
import org.apache.flink.streaming.api.windowing.assigners.WindowAssigner;
import org.apache.flink.streaming.api.windowing.windows.TimeWindow;
import org.apache.flink.streaming.runtime.streamrecord.StreamRecord;
import org.apache.flink.table.api.DataTypes;
import org.apache.flink.table.api.Schema;
import org.apache.flink.table.api.bridge.java.StreamTableEnvironment;
import org.apache.flink.table.data.GenericRowData;
import org.apache.flink.table.data.RowData;
import org.apache.flink.table.data.StringData;
import org.apache.flink.table.data.TimestampData;
import org.apache.flink.table.runtime.typeutils.InternalTypeInfo;
import org.apache.flink.table.runtime.typeutils.RowDataSerializer;
import org.apache.flink.table.types.logical.RowType;
import org.apache.flink.util.Collector;

/**
 * Times one window shape on the events in a folder, and prints the best run as JSON. The clock runs from the first
 * event to the last result, so starting and stopping a job cost Flink nothing.
 */
public final class Benchmark {
    private static final int WARM_UP_RUNS = 2;
    private static final int TIMED_RUNS = 3;
    private static final int EVENTS_PER_WATERMARK = 100;
    private static final TypeInformation<Tuple3<String, Long, Double>> TRIPLE =
            Types.TUPLE(Types.STRING, Types.LONG, Types.DOUBLE);
    private static final RowType COLUMNS = (RowType) DataTypes.ROW(
                    DataTypes.FIELD("k", DataTypes.STRING().notNull()),
                    DataTypes.FIELD("v", DataTypes.DOUBLE().notNull()),
                    DataTypes.FIELD("t", DataTypes.TIMESTAMP(3).notNull()))
            .getLogicalType();

    // Static, because Flink serialises its operators, and the job runs in this JVM.
    private static LocalFlink flink;
    private static long[] times;
    private static Object[] records;
    private static long origin;
    private static volatile long startedAt;
    private static volatile Run lastRun;

    public record Checksum(long rows, double total, long ends, double keyed) {}

    public record Run(double nanosPerEvent, Checksum checksum) {}

    private Benchmark() {}

    /** Arguments: the shape, the folder that holds the events, and the time from which the checksum counts ends. */
    public static void main(String[] arguments) throws Exception {
        List<Tuple3<String, Long, Double>> events = read(Path.of(arguments[1]));
        times = events.stream().mapToLong(event -> event.f1).toArray();
        origin = Long.parseLong(arguments[2]);
        flink = new LocalFlink(1);
        Run best = switch (arguments[0]) {
            case "tumbling" -> onDataStream(events, TumblingEventTimeWindows.of(Duration.ofSeconds(1)));
            case "session" -> onDataStream(events, EventTimeSessionWindows.withGap(Duration.ofMillis(30)));
            case "hop" -> onSql(events, "HOP");
            case "cumulate" -> onSql(events, "CUMULATE");
            default -> throw new IllegalArgumentException("Unknown window shape " + arguments[0]);
        };
        System.out.println(new ObjectMapper().writeValueAsString(best));
        System.exit(0);
    }

    private static List<Tuple3<String, Long, Double>> read(Path folder) throws Exception {
        String[] keys = new ObjectMapper().readValue(folder.resolve("keys.json").toFile(), String[].class);
        DoubleBuffer numbers = ByteBuffer.wrap(Files.readAllBytes(folder.resolve("events.bin")))
                .order(ByteOrder.nativeOrder())
                .asDoubleBuffer();
        List<Tuple3<String, Long, Double>> events = new ArrayList<>();
        while (numbers.hasRemaining()) {
            events.add(Tuple3.of(keys[(int) numbers.get()], (long) numbers.get(), numbers.get()));
        }
        return events;
    }

    private static Run onDataStream(
            List<Tuple3<String, Long, Double>> events, WindowAssigner<Object, TimeWindow> assigner) throws Exception {
        records = events.toArray();
        // Declaring the stream keyed already chains the window to the source, with nothing serialised in between.
        return bestRun(Map.of(), environment -> measure(
                DataStreamUtils.reinterpretAsKeyedStream(source(environment, TRIPLE), event -> event.f0, Types.STRING)
                        .window(assigner)
                        .aggregate(new Sum(), new WithKeyAndEnd(), TypeInformation.of(double[].class), TRIPLE)));
    }

    /** SQL always shuffles by key. In two phases only partial sums cross, so both plans run and the faster counts. */
    private static Run onSql(List<Tuple3<String, Long, Double>> events, String function) throws Exception {
        // Flink's own binary form, which it would otherwise make of each row.
        RowDataSerializer serializer = new RowDataSerializer(COLUMNS);
        records = events.stream()
                .map(event -> GenericRowData.of(
                        StringData.fromString(event.f0), event.f2, TimestampData.fromEpochMillis(event.f1)))
                .map(row -> serializer.toBinaryRow(row).copy())
                .toArray();
        Consumer<StreamExecutionEnvironment> job = environment -> measure(sqlResults(environment, function));
        String phases = "table.optimizer.agg-phase-strategy";
        return faster(bestRun(Map.of(phases, "TWO_PHASE"), job), bestRun(Map.of(phases, "ONE_PHASE"), job));
    }

    private static DataStream<Tuple3<String, Long, Double>> sqlResults(
            StreamExecutionEnvironment environment, String function) {
        DataStream<RowData> rows = source(environment, InternalTypeInfo.of(COLUMNS));
        var tables = StreamTableEnvironment.create(environment);
        tables.createTemporaryView("events", rows, Schema.newBuilder().watermark("t", "SOURCE_WATERMARK()").build());
        String query = """
                SELECT k, window_end, SUM(v)
                FROM TABLE(%s(TABLE events, DESCRIPTOR(t), INTERVAL '1' SECOND, INTERVAL '60' SECOND))
                GROUP BY window_start, window_end, k""".formatted(function);
        return tables.toDataStream(tables.sqlQuery(query))
                .map(row -> Tuple3.of(
                        row.<String>getFieldAs(0),
                        TimestampData.fromLocalDateTime(row.getFieldAs(1)).getMillisecond(),
                        row.<Double>getFieldAs(2)), TRIPLE);
    }

    private static Run bestRun(Map<String, String> settings, Consumer<StreamExecutionEnvironment> job)
            throws Exception {
        Run best = null;
        for (int run = 0; run < WARM_UP_RUNS + TIMED_RUNS; run++) {
            StreamExecutionEnvironment environment = LocalFlink.environment(1, settings);
            environment.getConfig().enableObjectReuse();
            job.accept(environment);
            System.gc();
            flink.execute(environment);
            if (run >= WARM_UP_RUNS) {
                best = best == null ? lastRun : faster(best, lastRun);
            }
        }
        return best;
    }

    private static Run faster(Run one, Run other) {
        if (!one.checksum().equals(other.checksum())) {
            throw new IllegalStateException("Two runs gave different results: " + one + " and " + other);
        }
        return one.nanosPerEvent() <= other.nanosPerEvent() ? one : other;
    }

    private static <T> DataStream<T> source(StreamExecutionEnvironment environment, TypeInformation<T> type) {
        return environment.fromData("go").transform("events", type, new Events<T>());
    }

    private static void measure(DataStream<Tuple3<String, Long, Double>> results) {
        results.transform("checksum", Types.VOID, new Results());
    }

    private static final class Events<T> extends AbstractStreamOperator<T> implements OneInputStreamOperator<String, T> {
        @Override
        @SuppressWarnings("unchecked")
        public void processElement(StreamRecord<String> go) {
            StreamRecord<T> record = new StreamRecord<>(null);
            startedAt = System.nanoTime();
            for (int index = 0; index < records.length; index++) {
                output.collect(record.replace((T) records[index], times[index]));
                if ((index + 1) % EVENTS_PER_WATERMARK == 0) {
                    // At time - 1, Flink would close a session that ends now, which the next event may still touch.
                    output.emitWatermark(new Watermark(times[index] - 2));
                }
            }
            output.emitWatermark(Watermark.MAX_WATERMARK);
        }
    }

    /** Takes rows of key, window end and sum. */
    private static final class Results extends AbstractStreamOperator<Void>
            implements OneInputStreamOperator<Tuple3<String, Long, Double>, Void> {
        private long rows;
        private double total;
        private long ends;
        private double keyed;
        private long lastResultAt;

        @Override
        public void processElement(StreamRecord<Tuple3<String, Long, Double>> record) {
            Tuple3<String, Long, Double> result = record.getValue();
            rows++;
            total += result.f2;
            ends += result.f1 - origin;
            keyed += result.f2 * result.f0.charAt(result.f0.length() - 1);
        }

        @Override
        public void processWatermark(Watermark watermark) {
            if (watermark.equals(Watermark.MAX_WATERMARK) && lastResultAt == 0) {
                lastResultAt = System.nanoTime();
            }
        }

        @Override
        public void finish() {
            double nanosPerEvent = (double) (lastResultAt - startedAt) / records.length;
            lastRun = new Run(nanosPerEvent, new Checksum(rows, total, ends, keyed));
        }
    }

    /** The accumulator is changed in place, so an event allocates nothing here. */
    private static final class Sum implements AggregateFunction<Tuple3<String, Long, Double>, double[], Double> {
        @Override
        public double[] createAccumulator() {
            return new double[1];
        }

        @Override
        public double[] add(Tuple3<String, Long, Double> event, double[] sum) {
            sum[0] += event.f2;
            return sum;
        }

        @Override
        public double[] merge(double[] sum, double[] other) {
            sum[0] += other[0];
            return sum;
        }

        @Override
        public Double getResult(double[] sum) {
            return sum[0];
        }
    }

    private static final class WithKeyAndEnd
            implements WindowFunction<Double, Tuple3<String, Long, Double>, String, TimeWindow> {
        @Override
        public void apply(
                String key, TimeWindow window, Iterable<Double> sum, Collector<Tuple3<String, Long, Double>> results) {
            results.collect(Tuple3.of(key, window.getEnd(), sum.iterator().next()));
        }
    }
}
