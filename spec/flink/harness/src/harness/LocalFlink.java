package harness;

import java.util.Map;
import org.apache.flink.configuration.Configuration;
import org.apache.flink.runtime.minicluster.MiniCluster;
import org.apache.flink.runtime.minicluster.MiniClusterConfiguration;
import org.apache.flink.streaming.api.environment.StreamExecutionEnvironment;

/** A Flink cluster inside this JVM, on the loopback address only. Jobs share it, as it costs more to start than they do. */
final class LocalFlink {
    private static final String LOOPBACK = "127.0.0.1";

    private final MiniCluster cluster;

    LocalFlink(int slots) throws Exception {
        Configuration configuration = Configuration.fromMap(Map.of(
                "rest.address", LOOPBACK,
                "rest.bind-address", LOOPBACK,
                "rest.bind-port", "0",
                "jobmanager.bind-host", LOOPBACK,
                "taskmanager.bind-host", LOOPBACK,
                "taskmanager.memory.managed.size", slots * 128 + "m"));
        cluster = new MiniCluster(new MiniClusterConfiguration.Builder()
                .setConfiguration(configuration)
                .setNumSlotsPerTaskManager(slots)
                .build());
        cluster.start();
    }

    static StreamExecutionEnvironment environment(int parallelism, Map<String, String> settings) {
        return new StreamExecutionEnvironment(Configuration.fromMap(settings)).setParallelism(parallelism);
    }

    /** Runs a job to its end. It is handed to the cluster directly, as a client would spend most of its time polling. */
    void execute(StreamExecutionEnvironment environment) throws Exception {
        cluster.executeJobBlocking(environment.getStreamGraph().getJobGraph());
    }
}
