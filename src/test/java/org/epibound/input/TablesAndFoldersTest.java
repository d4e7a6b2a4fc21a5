package org.epibound.input;

import static org.assertj.core.api.Assertions.assertThat;
import static org.epibound.input.Files.DEFAULTS;
import static org.epibound.input.Files.HADOOP;
import static org.epibound.input.Files.contactsAt;
import static org.epibound.input.Files.mistake;
import static org.epibound.input.Files.rows;

import java.io.ByteArrayOutputStream;
import java.io.IOException;
import java.nio.charset.StandardCharsets;
import java.nio.file.Path;
import java.util.Arrays;
import java.util.List;
import org.apache.spark.sql.Dataset;
import org.apache.spark.sql.Row;
import org.apache.spark.sql.SparkSession;
import org.epibound.testing.SharedSpark;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

class TablesAndFoldersTest {
  private final SparkSession spark = SharedSpark.session();
  private final Files files;

  TablesAndFoldersTest(@TempDir Path folder) {
    files = new Files(folder);
  }

  private ContactSource open(String path) {
    return Inputs.contacts(path, DEFAULTS, HADOOP, () -> spark);
  }

  private Dataset<Row> frame() {
    return spark.sql(
        "SELECT * FROM VALUES ('007', 7, 0.5D, 'home'), ('a,\"b', 8, 2D, 'work') AS t(src, dst, weight, setting)");
  }

  @ParameterizedTest
  @ValueSource(strings = {"parquet", "orc", "csv", "json"})
  void readsBackWhatSparkWrites(String format) {
    String path = files.folder() + "/out [1]";
    frame().repartition(3).write().format(format).option("header", true).save(path);
    ContactSource source = open(path);
    assertThat(rows(source.table(spark))).isEqualTo("007|7|0.5|home a,\"b|8|2.0|work");
    assertThat(source.reading().files()).isNotEmpty().allMatch(file -> file.contains("/part-"));
    assertThat(source.reading().preview()).contains(List.of("007", "7", "0.5"));
  }

  @Test
  void readsACatalogTable() {
    frame().createOrReplaceTempView("input_visits");
    assertThat(rows(open("table:input_visits"))).isEqualTo("007>7:0.5 a,\"b>8:2.0");
    assertThat(mistake(() -> open("table:input_absent"))).contains("table:input_absent");
  }

  @Test
  void typedValuesAreValidatedAndKeepTheirTypes() {
    ContactSource typed =
        Inputs.contacts(
            spark.sql("SELECT 7.0D AS `From`, 8L AS `To`, 0.1F AS weight, 3 AS `a.b`"), DEFAULTS);
    assertThat(rows(typed)).isEqualTo("7>8:0.1");
    assertThat(typed.reading().warnings()).singleElement().asString().contains("a.b");
    assertThat(
            mistake(
                () ->
                    rows(
                        Inputs.contacts(
                            spark.sql("SELECT 1 src, 2 dst, double('NaN') weight"), DEFAULTS))))
        .contains("'NaN'");
    assertThat(
            mistake(
                () -> rows(Inputs.contacts(spark.sql("SELECT 1 src, string(NULL) dst"), DEFAULTS))))
        .contains("no dst");
    Dataset<Row> people =
        Inputs.people(
                spark.sql(
                    "SELECT 5 id, '12' zip, DATE'2024-03-01' born, array(1) wards, true initial_immune"),
                DEFAULTS)
            .table(spark);
    assertThat(people.schema().simpleString())
        .isEqualTo("struct<id:string,initial_immune:double,zip:string,born:date,wards:array<int>>");
    assertThat(rows(people)).startsWith("5|1.0|12|2024-03-01|");
  }

  @Test
  void eachFileOfAFolderHasItsOwnLayout() throws IOException {
    files.write("days/1.csv", "src,dst,weight\na,b,2\n");
    files.write(
        "days/2.csv.gz", Files.gzip("Tuesday\nWeight;DST;SRC\n0,5;c;é\n".getBytes("windows-1252")));
    files.write("days/3.csv", "src,dst,weight\n");
    files.write("days/4.csv", "");
    files.write("days/_SUCCESS", "not a table");
    assertThat(rows(open(files.folder() + "/days"))).isEqualTo("a>b:2.0 é>c:0.5");
    assertThat(rows(open(files.folder() + "/d*/*.csv"))).isEqualTo("a>b:2.0");

    files.write("days/people.csv", "id,age\na,41\n");
    assertThat(mistake(() -> open(files.folder() + "/days")))
        .contains("people.csv", "1.csv", "same columns");
    assertThat(mistake(() -> open(files.folder().toString()))).contains("only folders (days)");
  }

  @Test
  void filesThatDisagreeOnTheDecimalMarkAreNotGuessed() {
    files.write("marks/1.tsv", "src\tdst\tweight\n" + "a\tb\t0,5\n".repeat(2000));
    files.write(
        "marks/2.tsv", "src\tdst\tweight\n" + "a\tb\t1\n".repeat(100) + "a\tb\t0.5\na\tb\t1.125\n");
    assertThat(mistake(() -> rows(open(files.folder() + "/marks"))))
        .contains("2.tsv, line 103", "--decimal");
  }

  @Test
  void joinedGzipMembersAreAllReadAndATruncatedFileIsRefused() throws IOException {
    ByteArrayOutputStream joined = new ByteArrayOutputStream();
    joined.writeBytes(Files.gzip("1,2\n".getBytes(StandardCharsets.UTF_8)));
    joined.writeBytes(Files.gzip("2,3\n".getBytes(StandardCharsets.UTF_8)));
    assertThat(rows(open(files.write("joined.gz", joined.toByteArray())))).isEqualTo("1>2 2>3");
    String cut = files.write("cut.gz", Arrays.copyOf(joined.toByteArray(), joined.size() - 10));
    assertThat(mistake(() -> rows(contactsAt(cut, DEFAULTS)))).contains("cut.gz", "complete");
  }
}
