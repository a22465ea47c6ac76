package harness;

import java.util.Map;
import org.apache.flink.configuration.Configuration;
import org.apache.flink.streaming.api.environment.StreamExecutionEnvironment;

/** A Flink cluster inside this JVM, one per job, that listens on the loopback address only. */
final class LocalFlink {
    private LocalFlink() {}

    static StreamExecutionEnvironment environment(int parallelism, Map<String, String> settings) {
        Configuration configuration = Configuration.fromMap(settings);
        for (String service : new String[] {"jobmanager.bind-host", "taskmanager.bind-host", "rest.bind-address"}) {
            configuration.setString(service, "127.0.0.1");
        }
        return StreamExecutionEnvironment.createLocalEnvironment(parallelism, configuration);
    }
}
