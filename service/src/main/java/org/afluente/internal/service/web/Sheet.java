package org.afluente.internal.service.web;

import com.fasterxml.jackson.core.io.NumberOutput;
import java.time.Instant;
import java.util.List;
import java.util.Objects;
import org.afluente.internal.tables.text.CsvCell;
import org.jspecify.annotations.Nullable;

/** The numbers of a view as CSV. */
final class Sheet {
    /** Without it, Excel misreads the accents in names. */
    private static final String BYTE_ORDER_MARK = "\uFEFF";

    private final StringBuilder text = new StringBuilder(BYTE_ORDER_MARK);

    private final int columns;

    private Sheet(String header) {
        columns = header.split(",", -1).length;
        text.append(header).append('\n');
    }

    static String of(String study, Outlook outlook) {
        Sheet sheet =
                new Sheet("study,hydro_id,name,start_date,end_date,measured_m3s,estimated_m3s,mean,p05,p25,p50,p75,p95,"
                        + "previous_p50,forecast_mean,forecast_low,forecast_high");
        RolledStudy.Hydro hydro = outlook.hydro();
        Integer id = hydro == null ? null : Integer.valueOf(hydro.id());
        String name = hydro == null ? "Sum of all hydros" : hydro.name();
        for (Outlook.Closed stage : outlook.closed()) {
            Double value = stage.valueM3s();
            sheet.row(
                    study,
                    id,
                    name,
                    stage.startDate(),
                    stage.endDate(),
                    stage.estimated() ? null : value,
                    stage.estimated() ? value : null);
        }
        for (Outlook.Coming stage : outlook.coming()) {
            sheet.row(
                    study,
                    id,
                    name,
                    stage.startDate(),
                    stage.endDate(),
                    null,
                    null,
                    stage.mean(),
                    stage.p5(),
                    stage.p25(),
                    stage.p50(),
                    stage.p75(),
                    stage.p95(),
                    stage.previousP50(),
                    stage.forecastMean(),
                    stage.forecastLow(),
                    stage.forecastHigh());
        }
        return sheet.text.toString();
    }

    static String ofNoise(String name, RolledStudy study) {
        Sheet sheet = new Sheet("study,hydro_id,name,start_date,end_date,value_m3s,noise,estimated");
        study.hydros()
                .forEach((id, outlook) -> outlook.getClosed()
                        .forEach(stage -> sheet.row(
                                name,
                                id,
                                outlook.getName(),
                                stage.getStartDate(),
                                stage.getEndDate(),
                                stage.getValueM3s(),
                                stage.getNoise(),
                                stage.getEstimated())));
        return sheet.text.toString();
    }

    static String of(List<Rejection> rejections) {
        Sheet sheet = new Sheet("rejected_at,code,reason,topic,partition,offset,key,value");
        rejections.forEach(each -> sheet.row(
                Instant.ofEpochMilli(each.atMs()),
                each.code(),
                each.reason(),
                each.topic(),
                each.partition(),
                each.offset(),
                each.key(),
                each.value()));
        return sheet.text.toString();
    }

    /** The columns after these stay empty. */
    private void row(@Nullable Object... cells) {
        for (int column = 0; column < columns; column++) {
            text.append(column < cells.length ? cell(cells[column]) : "").append(column < columns - 1 ? ',' : '\n');
        }
    }

    private static String cell(@Nullable Object value) {
        if (value instanceof Double number) {
            return number.isNaN() ? "" : NumberOutput.toString(number, true);
        }
        return value instanceof String words ? CsvCell.of(words) : Objects.toString(value, "");
    }
}
