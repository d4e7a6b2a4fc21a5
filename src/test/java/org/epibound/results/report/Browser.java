package org.epibound.results.report;

import static java.util.concurrent.TimeUnit.SECONDS;

import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.ObjectMapper;
import java.io.IOException;
import java.net.URI;
import java.net.http.HttpClient;
import java.net.http.WebSocket;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.concurrent.BlockingQueue;
import java.util.concurrent.CompletionStage;
import java.util.concurrent.LinkedBlockingQueue;
import java.util.function.Predicate;

/** One tab of a headless Chromium: {@code $CHROMIUM}, or {@code chromium} on the path. */
final class Browser implements AutoCloseable {
  private static final ObjectMapper JSON = new ObjectMapper();
  private static final int PATIENCE_SECONDS = 120;

  private final BlockingQueue<String> inbox = new LinkedBlockingQueue<>();
  private final List<JsonNode> events = new ArrayList<>();
  private final Process process;
  private WebSocket socket;
  private String tab;
  private int calls;

  Browser(Path profile) throws Exception {
    List<String> command =
        new ArrayList<>(
            List.of(
                System.getenv().getOrDefault("CHROMIUM", "chromium"),
                "--headless",
                "--disable-gpu",
                "--disable-quic",
                "--no-first-run",
                "--disable-background-networking",
                "--disable-component-update",
                "--disable-sync",
                "--remote-debugging-port=0",
                "--user-data-dir=" + profile));
    if (System.getProperty("user.name").equals("root")) {
      command.add("--no-sandbox");
    }
    process =
        new ProcessBuilder(command)
            .redirectErrorStream(true)
            .redirectOutput(profile.resolve("log").toFile())
            .start();
    try {
      connect(profile);
    } catch (Exception failure) {
      close();
      throw failure;
    }
  }

  private void connect(Path profile) throws Exception {
    Path address = profile.resolve("DevToolsActivePort");
    for (int waited = 0; !Files.exists(address) || Files.size(address) == 0; waited++) {
      if (process.waitFor(1, SECONDS) || waited > PATIENCE_SECONDS) {
        throw new IOException(
            "Chromium did not start: " + Files.readString(profile.resolve("log")));
      }
    }
    var uri = URI.create("ws://127.0.0.1:" + String.join("", Files.readAllLines(address)));
    socket = HttpClient.newHttpClient().newWebSocketBuilder().buildAsync(uri, new Inbox()).get();
    JsonNode target = call("Target.createTarget", Map.of("url", "about:blank")).get("targetId");
    tab =
        call("Target.attachToTarget", Map.of("targetId", target, "flatten", true))
            .get("sessionId")
            .asText();
    for (String domain : List.of("Page", "Runtime", "Log", "Network")) {
      call(domain + ".enable", Map.of());
    }
  }

  /** Loads a page afresh, and forgets what earlier ones did. */
  void open(Path page, int width) throws Exception {
    call(
        "Emulation.setDeviceMetricsOverride",
        Map.of("width", width, "height", 900, "deviceScaleFactor", 1, "mobile", false));
    events.clear();
    call("Page.navigate", Map.of("url", page.toUri().toString()));
    if (events.stream().noneMatch(event -> is(event, "Page.loadEventFired"))) {
      await(message -> is(message, "Page.loadEventFired"));
    }
  }

  JsonNode evaluate(String expression) throws Exception {
    JsonNode outcome =
        call("Runtime.evaluate", Map.of("expression", expression, "returnByValue", true));
    if (outcome.has("exceptionDetails")) {
      throw new AssertionError(outcome);
    }
    return outcome.at("/result/value");
  }

  /** Console messages, uncaught errors and whatever the page's security policy blocked. */
  List<JsonNode> complaints() {
    List<String> kinds =
        List.of("Runtime.consoleAPICalled", "Runtime.exceptionThrown", "Log.entryAdded");
    return events.stream().filter(event -> kinds.contains(event.path("method").asText())).toList();
  }

  List<String> requests() {
    return events.stream()
        .filter(event -> is(event, "Network.requestWillBeSent"))
        .map(event -> event.at("/params/request/url").asText())
        .filter(url -> !url.startsWith("data:"))
        .toList();
  }

  private static boolean is(JsonNode event, String method) {
    return event.path("method").asText().equals(method);
  }

  private JsonNode call(String method, Map<String, Object> parameters) throws Exception {
    int id = ++calls;
    var request = JSON.createObjectNode().put("id", id).put("method", method);
    request.set("params", JSON.valueToTree(parameters));
    socket.sendText((tab == null ? request : request.put("sessionId", tab)).toString(), true).get();
    JsonNode reply = await(message -> message.path("id").asInt() == id);
    if (reply.has("error")) {
      throw new IOException(method + ": " + reply);
    }
    return reply.get("result");
  }

  private JsonNode await(Predicate<JsonNode> wanted) throws Exception {
    while (true) {
      String text = inbox.poll(PATIENCE_SECONDS, SECONDS);
      if (text == null) {
        throw new IOException("Chromium stopped answering.");
      }
      JsonNode message = JSON.readTree(text);
      if (wanted.test(message)) {
        return message;
      }
      events.add(message);
    }
  }

  @Override
  public void close() {
    List<ProcessHandle> helpers = process.descendants().toList();
    process.destroy();
    process.onExit().join();
    helpers.forEach(ProcessHandle::destroyForcibly);
  }

  private final class Inbox implements WebSocket.Listener {
    private final StringBuilder message = new StringBuilder();

    @Override
    public CompletionStage<?> onText(WebSocket from, CharSequence part, boolean last) {
      message.append(part);
      if (last) {
        inbox.add(message.toString());
        message.setLength(0);
      }
      return WebSocket.Listener.super.onText(from, part, last);
    }
  }
}
