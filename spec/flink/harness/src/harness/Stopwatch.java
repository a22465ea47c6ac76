package harness;

import java.util.Map;
import java.util.function.Consumer;
import org.apache.flink.api.common.typeinfo.TypeInformation;
import org.apache.flink.streaming.api.datastream.DataStream;
import org.apache.flink.streaming.api.environment.StreamExecutionEnvironment;
import org.apache.flink.streaming.api.operators.AbstractStreamOperator;
import org.apache.flink.streaming.api.operators.OneInputStreamOperator;
import org.apache.flink.streaming.api.watermark.Watermark;
import org.apache.flink.streaming.runtime.streamrecord.StreamRecord;

/**
 * Times a job on prepared records, and sums up its results. The clock runs from the first event to the last result, so
 * starting and stopping a job cost Flink nothing.
 */
final class Stopwatch {
    /** A run is millions of events long, so one is enough for the compiler. */
    private static final int WARM_UP_RUNS = 1;
    private static final int TIMED_RUNS = 2;
    private static final int EVENTS_PER_WATERMARK = 100;

    // Static, because Flink serialises its operators, and the job runs in this JVM.
    private static LocalFlink flink;
    private static long[] times;
    private static Object[] records;
    private static long origin;
    private static volatile long startedAt;
    private static volatile Run lastRun;

    public record Checksum(long rows, double total, long ends, double keyed) {}

    public record Run(double nanosPerEvent, Checksum checksum) {}

    private Stopwatch() {}

    /** Starts Flink, for events with these times. The checksum counts the times of results from the origin. */
    static void prepare(long[] eventTimes, long checksumOrigin) throws Exception {
        flink = new LocalFlink(1);
        times = eventTimes;
        origin = checksumOrigin;
    }

    static Run bestRun(Object[] events, Map<String, String> settings, Consumer<StreamExecutionEnvironment> job)
            throws Exception {
        records = events;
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

    static Run faster(Run one, Run other) {
        if (!one.checksum().equals(other.checksum())) {
            throw new IllegalStateException("Two runs gave different results: " + one + " and " + other);
        }
        return one.nanosPerEvent() <= other.nanosPerEvent() ? one : other;
    }

    static <T> DataStream<T> source(StreamExecutionEnvironment environment, TypeInformation<T> type) {
        return environment.fromData("go").transform("events", type, new Events<T>());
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

    /** The end of a job. A subclass reads each result and adds it. */
    abstract static class Results<T> extends AbstractStreamOperator<Void> implements OneInputStreamOperator<T, Void> {
        private long rows;
        private double total;
        private long ends;
        private double keyed;
        private long lastResultAt;

        final void add(int lastCharacterOfKey, long time, double value) {
            rows++;
            total += value;
            ends += time - origin;
            keyed += value * lastCharacterOfKey;
        }

        @Override
        public void processWatermark(Watermark watermark) {
            // An interval join holds even the last watermark back a little.
            boolean isLast = watermark.getTimestamp() > Long.MAX_VALUE / 2;
            if (isLast && lastResultAt == 0) {
                lastResultAt = System.nanoTime();
            }
        }

        @Override
        public void finish() {
            double nanosPerEvent = (double) (lastResultAt - startedAt) / records.length;
            lastRun = new Run(nanosPerEvent, new Checksum(rows, total, ends, keyed));
        }
    }
}
