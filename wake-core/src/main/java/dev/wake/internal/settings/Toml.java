package dev.wake.internal.settings;

import com.fasterxml.jackson.core.JsonParser;
import com.fasterxml.jackson.core.JsonProcessingException;
import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.dataformat.toml.TomlFactory;
import dev.wake.error.WakeException;
import dev.wake.internal.text.Json;
import java.io.IOException;
import java.io.StringReader;

/** Reads TOML into a JSON tree. */
public final class Toml {
  private Toml() {}

  /** Raises a {@link WakeException} that names the line, if the text is not TOML. */
  public static JsonNode parse(String text) {
    try (JsonParser parser = new TomlFactory().createParser(new StringReader(text))) {
      parser.nextToken();
      return Json.read(parser);
    } catch (StackOverflowError e) {
      throw new WakeException(
          WakeException.Problem.BAD_SETTINGS, "it is nested too deep", "Correct the file.");
    } catch (IOException e) {
      String where =
          e instanceof JsonProcessingException syntax && syntax.getLocation() != null
              ? "line " + syntax.getLocation().getLineNr()
              : "it";
      throw new WakeException(
          WakeException.Problem.BAD_SETTINGS, where + " is not valid TOML", "Correct the file.", e);
    }
  }
}
