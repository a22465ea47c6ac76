package harness;

import java.util.Set;
import org.apache.flink.configuration.ConfigOption;
import org.apache.flink.configuration.ConfigOptions;
import org.apache.flink.streaming.api.datastream.DataStream;
import org.apache.flink.streaming.api.environment.StreamExecutionEnvironment;
import org.apache.flink.table.connector.ChangelogMode;
import org.apache.flink.table.connector.ProviderContext;
import org.apache.flink.table.connector.source.DataStreamScanProvider;
import org.apache.flink.table.connector.source.DynamicTableSource;
import org.apache.flink.table.connector.source.ScanTableSource;
import org.apache.flink.table.connector.source.abilities.SupportsSourceWatermark;
import org.apache.flink.table.data.RowData;
import org.apache.flink.table.factories.DynamicTableSourceFactory;
import org.apache.flink.table.factories.FactoryUtil;
import org.apache.flink.table.runtime.typeutils.InternalTypeInfo;
import org.apache.flink.table.types.logical.RowType;

/**
 * The 'replay' connector: a table of given events. It is a connector, not a view of a stream, so that a generated
 * WATERMARK clause goes through CREATE TABLE as a user's does.
 */
public final class ReplayConnector implements DynamicTableSourceFactory {
    private static final ConfigOption<String> STEPS = ConfigOptions.key("steps").stringType().noDefaultValue();
    private static final ConfigOption<Integer> READERS = ConfigOptions.key("readers").intType().noDefaultValue();

    @Override
    public String factoryIdentifier() {
        return "replay";
    }

    @Override
    public Set<ConfigOption<?>> requiredOptions() {
        return Set.of(STEPS, READERS);
    }

    @Override
    public Set<ConfigOption<?>> optionalOptions() {
        return Set.of();
    }

    @Override
    public DynamicTableSource createDynamicTableSource(Context context) {
        var helper = FactoryUtil.createTableFactoryHelper(this, context);
        helper.validate();
        RowType columns = (RowType) context.getPhysicalRowDataType().getLogicalType();
        return new Source(columns, helper.getOptions().get(STEPS), helper.getOptions().get(READERS));
    }

    private record Source(RowType columns, String steps, int readers)
            implements ScanTableSource, SupportsSourceWatermark, DataStreamScanProvider {
        @Override
        public DataStream<RowData> produceDataStream(ProviderContext context, StreamExecutionEnvironment environment) {
            return environment
                    .fromData(steps)
                    .broadcast()
                    .transform("replay", InternalTypeInfo.of(columns), new ReplayOperator(columns))
                    .setParallelism(readers);
        }

        @Override
        public ScanRuntimeProvider getScanRuntimeProvider(ScanContext context) {
            return this;
        }

        @Override
        public boolean isBounded() {
            return false;
        }

        @Override
        public ChangelogMode getChangelogMode() {
            return ChangelogMode.insertOnly();
        }

        @Override
        public void applySourceWatermark() {
            // Watermark steps are always emitted; Flink discards them when the table has an expression of its own.
        }

        @Override
        public DynamicTableSource copy() {
            return this;
        }

        @Override
        public String asSummaryString() {
            return "replay";
        }
    }
}
