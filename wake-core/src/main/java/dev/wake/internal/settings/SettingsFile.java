package dev.wake.internal.settings;

import dev.wake.internal.file.PrivateFiles;
import dev.wake.internal.file.TextFile;
import dev.wake.internal.project.Checkout;
import dev.wake.internal.project.Project;
import dev.wake.internal.project.RealPaths;
import dev.wake.internal.project.Variables;
import java.io.IOException;
import java.io.InputStream;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Map;

/**
 * What a file of settings holds.
 *
 * @param text empty if there is no such file
 * @param fault why it has to be ignored, or empty
 */
record SettingsFile(Path path, String text, String fault) {
  /** It comes with lines that were copied from a web page. */
  private static final char NO_BREAK_SPACE = 0xa0;

  private static final int MAX_BYTES = 64 * 1024;

  static SettingsFile ofUser(Map<String, String> environment) {
    return read(
        Variables.get(environment, "XDG_CONFIG_HOME")
            .map(Path::of)
            .orElseGet(() -> Variables.home(environment).resolve(".config"))
            .resolve("wake/config.toml"));
  }

  /** Mistakes are quoted to the agent, so a link could show it parts of any file. */
  static SettingsFile of(Project project) {
    Path local = project.local().resolve("config.toml");
    Path file = local.toFile().exists() ? local : project.data().resolve("config.toml");
    Path top =
        project
            .checkout()
            .map(Checkout::top)
            .filter(file::startsWith)
            .orElseGet(() -> PrivateFiles.parent(PrivateFiles.parent(file)));
    return file.toFile().exists() && !RealPaths.of(file).startsWith(top)
        ? new SettingsFile(file, "", "it is a link that leads out of the project")
        : read(file);
  }

  private static SettingsFile read(Path file) {
    if (!file.toFile().isFile()) {
      return new SettingsFile(file, "", "");
    }
    try (InputStream in = Files.newInputStream(file)) {
      byte[] bytes = in.readNBytes(MAX_BYTES + 1);
      return bytes.length > MAX_BYTES
          ? new SettingsFile(file, "", "it is over the limit of 64 KB")
          : new SettingsFile(
              file,
              TextFile.read(bytes)
                  .replace("\r\n", "\n")
                  .replace('\r', '\n')
                  .replace(NO_BREAK_SPACE, ' '),
              "");
    } catch (IOException e) {
      return new SettingsFile(file, "", "it cannot be read");
    }
  }
}
