package harness;

import java.io.BufferedReader;
import java.io.InputStreamReader;
import java.io.PrintStream;
import java.nio.charset.StandardCharsets;
import java.time.Instant;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.TreeSet;
import java.util.concurrent.ConcurrentHashMap;
import java.util.concurrent.ExecutorService;
import java.util.concurrent.Executors;
import org.apache.flink.api.common.typeinfo.Types;
import org.apache.flink.shaded.jackson2.com.fasterxml.jackson.databind.ObjectMapper;
import org.apache.flink.streaming.api.datastream.DataStream;
import org.apache.flink.streaming.api.environment.StreamExecutionEnvironment;
import org.apache.flink.streaming.api.operators.AbstractStreamOperator;
import org.apache.flink.streaming.api.operators.OneInputStreamOperator;
import org.apache.flink.streaming.runtime.streamrecord.StreamRecord;
import org.apache.flink.table.api.Table;
import org.apache.flink.table.api.bridge.java.StreamTableEnvironment;
import org.apache.flink.types.Row;

/** Reads one JSON job a line and answers each on a line, so that many queries share one warm JVM. */
public final class QueryRunner {
    private static final ObjectMapper JSON = new ObjectMapper();
    private static final int PARALLELISM = 2;
    private static final int JOBS_AT_ONCE = 2;
    /** The answers of the running jobs. Static, because Flink serialises its operators, and they run in this JVM. */
    private static final Map<Integer, Answer> ANSWERS = new ConcurrentHashMap<>();

    public record Job(int id, Map<String, String> settings, List<String> createTables, String query) {}

    public record Answer(int id, List<String> columns, List<List<Object>> rows, Set<Integer> subtasks) {}

    public record Failure(int id, String error) {}

    private QueryRunner() {}

    public static void main(String[] arguments) throws Exception {
        PrintStream answers = new PrintStream(System.out, true, StandardCharsets.UTF_8);
        System.setOut(System.err);
        LocalFlink flink = new LocalFlink(JOBS_AT_ONCE * PARALLELISM);
        ExecutorService pool = Executors.newFixedThreadPool(JOBS_AT_ONCE);
        var lines = new BufferedReader(new InputStreamReader(System.in, StandardCharsets.UTF_8));
        for (String line = lines.readLine(); line != null; line = lines.readLine()) {
            Job job = JSON.readValue(line, Job.class);
            pool.execute(() -> answers.println(reply(flink, job)));
        }
        System.exit(0);
    }

    private static String reply(LocalFlink flink, Job job) {
        try {
            return JSON.writeValueAsString(run(flink, job));
        } catch (Throwable error) {
            return JSON.valueToTree(new Failure(job.id(), causes(error))).toString();
        }
    }

    private static Answer run(LocalFlink flink, Job job) throws Exception {
        Map<String, String> settings = new HashMap<>();
        // A watermark after every event, not on a timer, so that the same events are late on every run.
        settings.put("pipeline.auto-watermark-interval", "0");
        settings.putAll(job.settings());
        StreamExecutionEnvironment environment = LocalFlink.environment(PARALLELISM, settings);
        var tables = StreamTableEnvironment.create(environment);
        job.createTables().forEach(tables::executeSql);
        Table table = tables.sqlQuery(job.query());

        // toDataStream refuses a query that revises its rows, so whatever passes gives final results only.
        DataStream<Row> results = tables.toDataStream(table);
        results.transform("collect", Types.VOID, new Collect(job.id())).setParallelism(results.getParallelism());

        var answer = new Answer(job.id(), table.getResolvedSchema().getColumnNames(), new ArrayList<>(), new TreeSet<>());
        ANSWERS.put(job.id(), answer);
        try {
            flink.execute(environment);
        } finally {
            ANSWERS.remove(job.id());
        }
        return answer;
    }

    private static List<Object> toJson(Row row) {
        List<Object> fields = new ArrayList<>();
        for (int index = 0; index < row.getArity(); index++) {
            Object field = row.getField(index);
            fields.add(field instanceof Instant instant ? instant.toEpochMilli() : field);
        }
        return fields;
    }

    private static String causes(Throwable error) {
        List<String> messages = new ArrayList<>();
        for (Throwable cause = error; cause != null; cause = cause.getCause()) {
            messages.add(cause.toString());
        }
        return String.join("\ncaused by ", messages);
    }

    private static final class Collect extends AbstractStreamOperator<Void> implements OneInputStreamOperator<Row, Void> {
        private final int job;

        Collect(int job) {
            this.job = job;
        }

        @Override
        public void processElement(StreamRecord<Row> record) {
            Answer answer = ANSWERS.get(job);
            synchronized (answer) {
                answer.subtasks().add(getRuntimeContext().getTaskInfo().getIndexOfThisSubtask());
                answer.rows().add(toJson(record.getValue()));
            }
        }
    }
}
