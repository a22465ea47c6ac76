package harness;

import org.apache.flink.shaded.jackson2.com.fasterxml.jackson.databind.JsonNode;
import org.apache.flink.shaded.jackson2.com.fasterxml.jackson.databind.ObjectMapper;
import org.apache.flink.streaming.api.operators.AbstractStreamOperator;
import org.apache.flink.streaming.api.operators.OneInputStreamOperator;
import org.apache.flink.streaming.api.watermark.Watermark;
import org.apache.flink.streaming.runtime.streamrecord.StreamRecord;
import org.apache.flink.table.data.GenericRowData;
import org.apache.flink.table.data.RowData;
import org.apache.flink.table.data.StringData;
import org.apache.flink.table.data.TimestampData;
import org.apache.flink.table.types.logical.LogicalType;
import org.apache.flink.table.types.logical.RowType;

/**
 * Turns a JSON list of steps into rows and watermarks. Parallel instances share out the events in turn, and each
 * emits every watermark.
 */
final class ReplayOperator extends AbstractStreamOperator<RowData> implements OneInputStreamOperator<String, RowData> {
    private final RowType columns;

    ReplayOperator(RowType columns) {
        this.columns = columns;
    }

    @Override
    public void processElement(StreamRecord<String> steps) throws Exception {
        var task = getRuntimeContext().getTaskInfo();
        int events = 0;
        for (JsonNode step : new ObjectMapper().readTree(steps.getValue())) {
            if (step.has("watermark")) {
                // The library's watermark is the first instant still to come; Flink's is the last one that is over.
                output.emitWatermark(new Watermark(step.get("watermark").asLong() - 1));
            } else if (step.has("event")
                    && events++ % task.getNumberOfParallelSubtasks() == task.getIndexOfThisSubtask()) {
                output.collect(new StreamRecord<>(toRow(step.get("event"))));
            }
        }
    }

    private RowData toRow(JsonNode event) {
        return GenericRowData.of(columns.getFields().stream()
                .map(column -> toField(event.get(column.getName()), column.getType()))
                .toArray());
    }

    private static Object toField(JsonNode value, LogicalType type) {
        if (value == null || value.isNull()) {
            return null;
        }
        return switch (type.getTypeRoot()) {
            case VARCHAR -> StringData.fromString(value.asText());
            case INTEGER -> value.decimalValue().intValueExact();
            case BIGINT -> Long.parseLong(value.asText());
            case DOUBLE -> value.asDouble();
            case TIMESTAMP_WITH_LOCAL_TIME_ZONE -> TimestampData.fromEpochMillis(value.asLong());
            default -> throw new IllegalArgumentException("The replay connector has no column type " + type);
        };
    }
}
