package harness;

import java.util.List;
import java.util.Map;
import org.apache.flink.api.common.typeinfo.Types;
import org.apache.flink.api.java.tuple.Tuple3;
import org.apache.flink.streaming.api.datastream.DataStream;
import org.apache.flink.streaming.runtime.streamrecord.StreamRecord;
import org.apache.flink.table.api.DataTypes;
import org.apache.flink.table.api.Schema;
import org.apache.flink.table.api.Table;
import org.apache.flink.table.api.bridge.java.StreamTableEnvironment;
import org.apache.flink.table.data.GenericRowData;
import org.apache.flink.table.data.RowData;
import org.apache.flink.table.data.StringData;
import org.apache.flink.table.data.TimestampData;
import org.apache.flink.table.data.binary.BinaryStringData;
import org.apache.flink.table.runtime.typeutils.InternalTypeInfo;
import org.apache.flink.table.runtime.typeutils.RowDataSerializer;
import org.apache.flink.table.types.logical.RowType;

/** The benchmark's queries in Flink SQL. Each gives rows of a key, a time and a value. */
final class SqlRivals {
    private static final RowType COLUMNS = (RowType) DataTypes.ROW(
                    DataTypes.FIELD("k", DataTypes.STRING().notNull()),
                    DataTypes.FIELD("v", DataTypes.DOUBLE().notNull()),
                    DataTypes.FIELD("t", DataTypes.TIMESTAMP(3).notNull()))
            .getLogicalType();

    private final Object[] rows;

    SqlRivals(List<Tuple3<String, Long, Double>> events) {
        // Flink's own binary form, which it would otherwise make of each row.
        RowDataSerializer serializer = new RowDataSerializer(COLUMNS);
        rows = events.stream()
                .map(event -> GenericRowData.of(
                        StringData.fromString(event.f0), event.f2, TimestampData.fromEpochMillis(event.f1)))
                .map(row -> serializer.toBinaryRow(row).copy())
                .toArray();
    }

    /** SQL always shuffles by key. In two phases only partial sums cross, so both plans run and the faster counts. */
    Stopwatch.Run windowSum(String function) throws Exception {
        String query = """
                SELECT k, window_end, SUM(v)
                FROM TABLE(%s(TABLE events, DESCRIPTOR(t), INTERVAL '1' SECOND, INTERVAL '60' SECOND))
                GROUP BY window_start, window_end, k""".formatted(function);
        String phases = "table.optimizer.agg-phase-strategy";
        return Stopwatch.faster(run(query, Map.of(phases, "TWO_PHASE")), run(query, Map.of(phases, "ONE_PHASE")));
    }

    /** A longer pause between clean-ups means fewer timers but more rows in state, so both run and the faster counts. */
    Stopwatch.Run intervalJoin() throws Exception {
        String query = """
                SELECT l.k, r.t, l.v * r.v
                FROM left_events l JOIN right_events r
                ON l.k = r.k AND r.t BETWEEN l.t AND l.t + INTERVAL '0.019' SECOND""";
        String pause = "table.exec.interval-join.min-cleanup-interval";
        return Stopwatch.faster(run(query, Map.of(pause, "1 s")), run(query, Map.of(pause, "0 ms")));
    }

    /** The faster of two forms. For the temporal join, the right rows are declared as versions and need no view. */
    Stopwatch.Run asOfJoin() throws Exception {
        String temporalJoin = """
                SELECT l.k, l.t, l.v * r.v
                FROM left_events l JOIN right_versions FOR SYSTEM_TIME AS OF l.t AS r ON l.k = r.k""";
        String lastValue = """
                SELECT k, t, left_v * latest FROM (
                  SELECT k, t, left_v, LAST_VALUE(right_v) OVER (PARTITION BY k ORDER BY t) AS latest FROM (
                    SELECT k, t, v AS left_v, CAST(NULL AS DOUBLE) AS right_v FROM left_events
                    UNION ALL
                    SELECT k, t, CAST(NULL AS DOUBLE), v FROM right_events))
                WHERE left_v IS NOT NULL AND latest IS NOT NULL""";
        return Stopwatch.faster(run(lastValue, Map.of()), run(temporalJoin, Map.of()));
    }

    Stopwatch.Run rollingSum() throws Exception {
        String query = """
                SELECT k, t, SUM(v) OVER (
                  PARTITION BY k ORDER BY t RANGE BETWEEN INTERVAL '1' SECOND PRECEDING AND CURRENT ROW)
                FROM events""";
        return run(query, Map.of());
    }

    private Stopwatch.Run run(String query, Map<String, String> settings) throws Exception {
        return Stopwatch.bestRun(rows, settings, environment -> {
            var tables = StreamTableEnvironment.create(environment);
            DataStream<RowData> events = Stopwatch.source(environment, InternalTypeInfo.of(COLUMNS));
            if (query.contains("left_events")) {
                declareSides(tables, events);
            } else {
                tables.createTemporaryView("events", events, watermarked().build());
            }
            Table results = tables.sqlQuery(query);
            // Flink's own rows again, which spares a conversion of each result.
            var internalType = results.getResolvedSchema().toSourceRowDataType().toInternal();
            tables.<RowData>toDataStream(results, internalType).transform("checksum", Types.VOID, new Rows());
        });
    }

    /** A join's sides come from one source, so that neither runs ahead and fills the join's state. */
    private static void declareSides(StreamTableEnvironment tables, DataStream<RowData> events) {
        tables.createTemporaryView("left_events", everySecond(events, true), watermarked().build());
        DataStream<RowData> right = everySecond(events, false);
        tables.createTemporaryView("right_events", right, watermarked().build());
        tables.createTemporaryView("right_versions", right, watermarked().primaryKey("k").build());
    }

    private static Schema.Builder watermarked() {
        return Schema.newBuilder().watermark("t", "SOURCE_WATERMARK()");
    }

    private static DataStream<RowData> everySecond(DataStream<RowData> events, boolean fromTheFirst) {
        int[] seen = {0};
        int remainder = fromTheFirst ? 0 : 1;
        return events.filter(row -> seen[0]++ % 2 == remainder);
    }

    private static final class Rows extends Stopwatch.Results<RowData> {
        @Override
        public void processElement(StreamRecord<RowData> record) {
            RowData result = record.getValue();
            BinaryStringData key = (BinaryStringData) result.getString(0);
            add(key.byteAt(key.getSizeInBytes() - 1), result.getTimestamp(1, 3).getMillisecond(), result.getDouble(2));
        }
    }
}
