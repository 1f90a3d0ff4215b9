package dev.wake.cli;

import static org.assertj.core.api.Assertions.assertThat;

import dev.wake.cli.fixture.Repository;
import dev.wake.cli.fixture.Secrets;
import dev.wake.cli.fixture.Secrets.Sample;
import dev.wake.internal.file.TextFile;
import dev.wake.internal.redact.EventMask;
import dev.wake.internal.redact.Redactor;
import dev.wake.internal.search.UserPattern;
import dev.wake.internal.text.Json;
import dev.wake.internal.text.Text;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.Random;
import java.util.UUID;
import java.util.function.UnaryOperator;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

class RedactorTest {
  private static final Redactor REDACTOR =
      new Redactor(() -> List.of(UserPattern.compile(Secrets.OWN_PATTERN)));

  private static List<String> leaks(List<Sample> samples, UnaryOperator<String> mask) {
    return samples.stream()
        .filter(
            sample -> {
              String kept = mask.apply(sample.text());
              return sample.secrets().stream()
                  .anyMatch(
                      secret ->
                          kept.contains(secret.substring(0, 7))
                              || kept.contains(secret.substring(secret.length() - 7)));
            })
        .map(sample -> mask.apply(sample.text()))
        .toList();
  }

  @Test
  void everyKindIsMaskedOnceAndForAll() {
    for (int seed = 0; seed < 30; seed++) {
      assertThat(leaks(Secrets.all(seed), REDACTOR::mask)).isEmpty();
      assertThat(leaks(Secrets.all(seed), text -> REDACTOR.mask("Use " + text + " now.")))
          .isEmpty();
      for (Sample sample : Secrets.all(seed)) {
        String masked = REDACTOR.mask(sample.text());
        assertThat(REDACTOR.mask(masked)).isEqualTo(masked);
      }
    }
    assertThat(Secrets.dullKeys()).hasSizeGreaterThan(100);
    assertThat(leaks(Secrets.dullKeys(), REDACTOR::mask)).isEmpty();
  }

  @Test
  void aCutLeavesNoPartOfASecret() {
    String filler = " word".repeat(40) + " ";
    for (int limit = 10; limit < 130; limit += 7) {
      int bytes = limit;
      assertThat(leaks(Secrets.all(limit), text -> REDACTOR.head(text + filler, bytes))).isEmpty();
      assertThat(leaks(Secrets.all(limit), text -> REDACTOR.tail(filler + text, bytes))).isEmpty();
    }
    assertThat(REDACTOR.tail("<private>" + "diary ".repeat(50_000) + "</private> failed", 100))
        .isEqualTo("…[REDACTED] failed");
    assertThat(Text.quoted("x".repeat(65) + " ghp_" + "b".repeat(36))).doesNotContain("bb");
  }

  /** What stands between ‹ and › is masked, and nothing else. */
  @ParameterizedTest
  @ValueSource(
      strings = {
        "psql postgres://app:‹hunter›@db:5432/shop -c 'select 1'",
        "POSTGRES_PASSWORD=‹password› docker compose up && ls",
        "mysql -u root -p‹hunter› -h db && mkdir -p out",
        "sshpass -p ‹hunter› ssh -p 22 host",
        "curl -u me:‹hunter› -H \"Authorization: Bearer ‹abc›\" example.com",
        "curl 'example.com?password=‹hunter›&page=2'",
        "deploy --password ‹hunter› --force",
        "{\"password\": \"‹correct horse›\", \"user\": \"me\"}",
        "password: ‹swordfish›\nport: 1",
        "password: ‹123456›",
        "DB_PASSWORD=‹P@ss(w0rd)!&x› make",
        "password=‹Tr0ub4dor&3› next",
        "password=‹my.pass.word1› next",
        "Set-Cookie: sid=‹abc›; Path=/; HttpOnly",
        "a ‹<private>b</private>› c ‹<Private>d›"
      })
  void theRestStaysReadable(String marked) {
    assertThat(REDACTOR.mask(marked.replaceAll("[‹›]", "")))
        .isEqualTo(marked.replaceAll("‹[^›]*›", "[REDACTED]"));
  }

  @Test
  void ordinaryTextPasses() {
    String texts =
        """
        git show 3f786850e387550fdab836ed7e6dc881de23001b 123e4567-e89b-12d3-a456-426614174000
        key: 123e4567-e89b-12d3-a456-426614174000
        cache-key-d41d8cd98f00b204e9800998ecf8427e
        token = lexer.next()
        token = tokens[0]
        const token = await getToken();
        if (token == "identifier") return;
        password: string
        password: Optional[str] = None
        password: SecretStr
        password = request.form["password"]
        self.password = password
        connect(user=user, password=password, token=tok)
        connect(password=db_password)
        password = base64.b64decode(raw)
        password = hashlib.sha256(raw).hexdigest()
        apiKey: process.env.OPENAI_API_KEY,
        secret_key = settings.S3_SECRET
        API_KEY=os.getenv("API_KEY")
        export TOKEN=$TOKEN PASSWORD="${DB_PASSWORD}" SECRET=$(cat a) API_KEY=<your-key>
        token: ${{ secrets.GITHUB_TOKEN }}
        id-token: write
        curl -H "Authorization: Bearer $TOKEN" -u "$USER:$PASS" http://localhost:3000/@vite/client
        postgres://app:${PASSWORD}@db/shop ssh://git@example.com:22/a.git
        the password is stored hashed, and the token is base64-encoded
        The password is SHA-256 hashed. Password: at least 12 characters.
        Use a Bearer token. Authorization: handled by the gateway
        Rotate the secret 2026-01-01 and the password 12345678
        Fix the token: it expires too early
        Read the password from src/v2/auth.py
        the --password flag is gone; use --password-stdin or --token-file a.txt
        grep -rn "password=" src && grep 'token: ' a.yml
        {"max_tokens": 4096, "input_tokens": 12, "password": "Password", "key": "user_name"}
        mysql -p shop; mkdir -p a; docker run -u 1000:1000 -p 80:80 a
        PWD=/srv/shop PASS=0 bypass=true
        --- PASS: TestLogin2Factor (0.01s)
        PASS src/v2/login.test.js
        tests/test_auth.py::test_password PASSED
        pip install sk-learn task-runner-for-all-the-things-we-do
        It starts with -----BEGIN RSA PRIVATE KEY----- and goes on
        fn sign(key: PKey<Private>)
        """;
    assertThat(texts.lines().filter(text -> !REDACTOR.mask(text).equals(text)).map(REDACTOR::mask))
        .isEmpty();
  }

  @Test
  void decisionRecordsPass() throws IOException {
    try (Stream<Path> files = Files.walk(Repository.data("adr"))) {
      for (Path file : files.filter(Files::isRegularFile).toList()) {
        String text = TextFile.read(Files.readAllBytes(file));
        assertThat(REDACTOR.mask(text).lines()).as("%s", file).isSubsetOf(text.lines().toList());
      }
    }
  }

  @ParameterizedTest
  @ValueSource(
      strings = {
        "AKIA[0-9A-Z]{16}",
        "password\\s*=",
        "password=\\S+",
        "(?i)api_key: \"[^\"]+\"",
        "-----BEGIN RSA PRIVATE KEY-----",
        "mysql -p*",
        "postgres://.*:.*@db",
        "<private>",
        "**/secrets/*.key"
      })
  void aRulesOwnPatternSurvives(String pattern) {
    assertThat(new EventMask(REDACTOR).field("deny_content", pattern)).isEqualTo(pattern);
  }

  @Test
  void noPatternOfTheUsersChangesAnIdOrAHash() {
    String payload =
        "{\"decision_id\":\"d-001\",\"refs\":{\"item\":[\"%s\"]},\"base_commit\":\"%s\",\"n\":1,\"text\":\"%s\"}";
    EventMask mask = new EventMask(new Redactor(() -> List.of(UserPattern.compile("\\w+"))));
    String id = new UUID(1, 2).toString();

    assertThat(Json.compact(mask.payload(Json.parse(payload.formatted(id, "a1".repeat(20), "x")))))
        .isEqualTo(payload.formatted(id, "a1".repeat(20), "[REDACTED]"));
  }

  /** Each of these tempts a finder to read the rest again, or to recurse. */
  @ParameterizedTest
  @ValueSource(
      strings = {
        "a",
        "eyJ",
        "sk-a",
        "://a:",
        "a:",
        "password=",
        "token=$",
        "token=\"",
        "key:a.",
        "key(",
        "password>",
        "Bearer ",
        "Authorization:",
        "Cookie:a=",
        "curl -u",
        "<private>",
        "\\",
        " ",
        "-----BEGIN PRIVATE KEY-----",
        "\n-----END PRIVATE KEY-----",
        "A\n",
        "v1.0-",
        "\033]"
      })
  void repetitionDoesNotBlowUp(String piece) {
    String many = piece.repeat(150_000 / piece.length());
    for (String lead : List.of("", "password=", "-----BEGIN PRIVATE KEY-----\n")) {
      assertThat(REDACTOR.mask(lead + many)).isNotEmpty();
    }
  }

  @Test
  void anyMixtureIsMaskedIdempotently() {
    List<String> pieces =
        new ArrayList<>(
            List.of(
                "password",
                "token",
                "=",
                ": ",
                "\"",
                "'",
                "\\",
                "\n",
                " ",
                "x9Yz81abc",
                "@",
                "://",
                "[REDACTED]",
                "</private>",
                "😀",
                "mysql -p",
                "Cookie: a",
                ";",
                "\033[m"));
    Secrets.all(1).stream().map(Sample::text).skip(90).forEach(pieces::add);
    Random random = new Random(1);
    for (int round = 0; round < 5_000; round++) {
      String text =
          random
              .ints(6, 0, round % 2 == 0 ? 19 : pieces.size())
              .mapToObj(pieces::get)
              .collect(Collectors.joining());
      String masked = REDACTOR.mask(text);
      assertThat(REDACTOR.mask(masked)).as(text).isEqualTo(masked);
    }
  }
}
