package dev.wake.internal.learn;

import com.fasterxml.jackson.databind.JsonNode;
import dev.wake.internal.fact.Fact;
import dev.wake.internal.file.TextFile;
import dev.wake.internal.items.Derivation;
import dev.wake.internal.items.ItemList;
import dev.wake.internal.items.Slots;
import dev.wake.internal.text.Json;
import dev.wake.item.ItemKind;
import dev.wake.status.ProjectStatus;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.InvalidPathException;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import java.util.stream.Collectors;
import java.util.stream.Stream;

/**
 * Works out which of the files that rules were imported from a client loads by itself: under its
 * own name, through a link, as a copy or as an include. In doubt a file is not loaded, because a
 * rule that is told twice does less harm than one that is never told.
 */
public final class LoadedRules {
  private static final int MAX_FILES = 100;
  private static final int MAX_BYTES = 1 << 20;
  private static final int CODEX_BYTES = 32 * 1024;
  private static final int CLAUDE_HOPS = 4;
  private static final int GEMINI_HOPS = 5;
  private static final Pattern INCLUDE = Pattern.compile("(?<!\\S)@((?:\\\\ |[^\\s\\\\]){1,300}+)");
  private static final Pattern SPAN = Pattern.compile("`[^`]*+`");
  private static final Pattern COMMENT = Pattern.compile("(?s)<!--.*?(?:-->|\\z)");
  private static final Pattern OWN_BLOCK = Pattern.compile(Outline.OWN_BLOCK_REGEX);
  private static final Pattern TITLE = Pattern.compile("# .*");
  private static final Pattern GEMINI_NAMES =
      Pattern.compile("(?m)^[^/\\n]{0,200}\"fileName\"\\s*+:\\s*+(\"[^\"]*+\"|\\[[^]]*+])");

  /** A rule that was said in a session has a time for its source, and no file. */
  private static final Derivation<Slots, List<String>> SOURCES =
      rules ->
          rules.stream()
              .flatMap(rule -> rule.detail(Fact.Logged.SOURCE).stream())
              .filter(source -> !source.contains(":"))
              .distinct()
              .limit(MAX_FILES)
              .toList();

  private final Path root;
  private final boolean claude;

  /** Each loaded file by its real path, with how many more includes may follow from it. */
  private final Map<Path, Integer> hops = new HashMap<>();

  private final Map<Path, String> texts = new HashMap<>();

  private LoadedRules(Path root, boolean claude) {
    this.root = root;
    this.claude = claude;
  }

  /** The sources of a status's constraints that this client has read. */
  public static Set<String> of(ProjectStatus status, Path root, String client) {
    if (!Set.of("claude", "codex", "gemini").contains(client)) {
      return Set.of();
    }
    List<String> sources = ItemList.of(status).ofKind(ItemKind.CONSTRAINT).derived(SOURCES);
    return sources.isEmpty() ? Set.of() : among(sources, root, client);
  }

  static Set<String> among(List<String> sources, Path root, String client) {
    LoadedRules files = new LoadedRules(real(root, "").orElse(root), client.equals("claude"));
    switch (client) {
      case "claude" ->
          Stream.concat(
                  Stream.of("CLAUDE.md", ".claude/CLAUDE.md", "CLAUDE.local.md"),
                  sources.stream()
                      .filter(name -> name.startsWith(".claude/rules/") && name.endsWith(".md")))
              .forEach(name -> files.load(name, CLAUDE_HOPS));
      case "gemini" -> files.geminiNames().forEach(name -> files.load(name, GEMINI_HOPS));
      default ->
          Stream.of("AGENTS.override.md", "AGENTS.md")
              .filter(name -> root.resolve(name).toFile().isFile())
              .limit(1)
              .filter(name -> root.resolve(name).toFile().length() <= CODEX_BYTES)
              .forEach(name -> files.load(name, 0));
    }
    Set<String> lines = new HashSet<>();
    return sources.stream()
        .filter(source -> files.holds(source, lines))
        .collect(Collectors.toSet());
  }

  private List<String> geminiNames() {
    Matcher setting = GEMINI_NAMES.matcher(text(root.resolve(".gemini/settings.json")));
    if (!setting.find()) {
      return List.of("GEMINI.md");
    }
    JsonNode names = Json.parseOrMissing("{\"names\":" + setting.group(1) + "}");
    return Json.texts(names, "names");
  }

  private void load(String name, int hopsLeft) {
    real(root, name).ifPresent(file -> load(file, hopsLeft));
  }

  private void load(Path file, int hopsLeft) {
    if (hops.getOrDefault(file, -1) >= hopsLeft
        || hops.size() >= MAX_FILES
        || text(file).isEmpty()) {
      return;
    }
    hops.put(file, hopsLeft);
    if (hopsLeft > 0) {
      for (String name : includes(text(file))) {
        // Outside the project, Claude Code asks the user first and Gemini CLI refuses.
        real(file.resolveSibling(""), name)
            .filter(included -> included.startsWith(root))
            .ifPresent(included -> load(included, hopsLeft - 1));
      }
    }
  }

  /** Neither client looks into code. Claude Code also skips comments, and drops a fragment. */
  private List<String> includes(String text) {
    List<String> names = new ArrayList<>();
    if (text.indexOf('@') < 0) {
      return names;
    }
    boolean fenced = false;
    for (String line : (claude ? COMMENT.matcher(text).replaceAll("") : text).lines().toList()) {
      String start = line.stripLeading();
      fenced ^= start.startsWith("```") || start.startsWith("~~~");
      if (!fenced && line.indexOf('@') >= 0 && !(claude && line.startsWith("    @"))) {
        Matcher include = INCLUDE.matcher(SPAN.matcher(line).replaceAll("`"));
        while (include.find() && names.size() < MAX_FILES) {
          String name = include.group(1);
          names.add(claude ? name.split("#", 2)[0].replace("\\ ", " ") : name);
        }
      }
    }
    return names;
  }

  /**
   * Whether a source is loaded, or each of its lines is. {@code loaded} is filled on first need.
   */
  private boolean holds(String source, Set<String> loaded) {
    Optional<Path> file = real(root, source);
    if (file.isEmpty() || hops.isEmpty() || hops.containsKey(file.get())) {
      return file.filter(hops::containsKey).isPresent();
    }
    if (loaded.isEmpty()) {
      hops.keySet().forEach(each -> loaded.addAll(lines(each)));
    }
    List<String> lines = lines(file.get());
    return !lines.isEmpty() && loaded.containsAll(lines);
  }

  /**
   * Copies differ in their titles and line ends, and in the block that {@code init} adds to one.
   */
  private List<String> lines(Path file) {
    String text = text(file);
    return (text.contains("<!--")
            ? COMMENT.matcher(OWN_BLOCK.matcher(text).replaceAll("")).replaceAll("")
            : text)
        .lines()
        .map(String::strip)
        .filter(line -> !line.isEmpty())
        .dropWhile(TITLE.asMatchPredicate())
        .toList();
  }

  private String text(Path file) {
    return texts.computeIfAbsent(file, LoadedRules::read);
  }

  private static String read(Path file) {
    try {
      return Files.isRegularFile(file) && Files.size(file) <= MAX_BYTES
          ? TextFile.read(Files.readAllBytes(file))
          : "";
    } catch (IOException e) {
      return "";
    }
  }

  private static Optional<Path> real(Path folder, String name) {
    try {
      Path file = folder.resolve(name);
      return file.toFile().exists() ? Optional.of(file.toRealPath()) : Optional.empty();
    } catch (IOException | InvalidPathException e) {
      return Optional.empty();
    }
  }
}
