package org.epibound.results;

import static org.assertj.core.api.Assertions.assertThat;

import com.fasterxml.jackson.databind.ObjectMapper;
import java.io.IOException;
import java.io.PrintWriter;
import java.io.StringWriter;
import java.util.ArrayList;
import java.util.List;
import java.util.function.Consumer;
import org.apache.spark.sql.Dataset;
import org.apache.spark.sql.Row;
import org.apache.spark.sql.RowFactory;
import org.apache.spark.sql.types.StructType;
import org.epibound.testing.SharedSpark;
import org.junit.jupiter.api.Test;

class RowPrinterTest {
  private static final List<String> IDS =
      List.of("=1+1", " @SUM(A1)", "-2+3", "a;=1+1", "\u001b[2J\u009b\u202e", "-7", "a-b", "007");
  private static final Dataset<Row> ROWS =
      SharedSpark.session()
          .createDataFrame(
              IDS.stream().map(id -> RowFactory.create(id, -0.5)).toList(),
              StructType.fromDDL("id string, `+gap` double"));

  @Test
  void csvHasNoFormulaAndSaysWhatChanged() {
    List<String> notes = new ArrayList<>();
    assertThat(printed(out -> RowPrinter.csv(ROWS, out, notes::add)))
        .containsExactly(
            "id,'+gap",
            "'=1+1,-0.5",
            "' @SUM(A1),-0.5",
            "'-2+3,-0.5",
            "a;'=1+1,-0.5",
            "\\u001b[2J\\u009b\\u202e,-0.5",
            "-7,-0.5",
            "a-b,-0.5",
            "007,-0.5");
    assertThat(notes).singleElement().asString().contains(": 6.", "--format json");
  }

  @Test
  void jsonIsExactAndInert() throws IOException {
    List<String> lines = printed(out -> RowPrinter.json(ROWS, out));
    assertThat(lines).hasSameSizeAs(IDS).allMatch(line -> line.matches("[ -~]+"));
    for (int row = 0; row < IDS.size(); row++) {
      assertThat(new ObjectMapper().readTree(lines.get(row)).get("id").asText())
          .isEqualTo(IDS.get(row));
    }
  }

  @Test
  void alignedTextSpellsOutWhatATerminalWouldObey() {
    assertThat(printed(out -> RowPrinter.aligned(ROWS, out)))
        .contains("\\u001b[2J\\u009b\\u202e  -0.5", "=1+1                   -0.5");
  }

  private static List<String> printed(Consumer<PrintWriter> print) {
    var text = new StringWriter();
    print.accept(new PrintWriter(text));
    return text.toString().lines().toList();
  }
}
