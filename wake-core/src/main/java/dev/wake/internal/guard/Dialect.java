package dev.wake.internal.guard;

import dev.wake.internal.shell.GitCall;
import dev.wake.internal.shell.Options;
import dev.wake.internal.shell.Options.Role;
import dev.wake.internal.shell.Options.Token;
import dev.wake.internal.shell.SimpleCommand;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.regex.Pattern;
import java.util.stream.Collectors;
import java.util.stream.Stream;

/**
 * A command in one spelling for all that mean the same. A pattern and a command are both put into
 * it.
 */
record Dialect(String program, List<Token> tokens) {
  private static final Pattern VERSIONED =
      Pattern.compile("(pip|python|node|ruby|perl|gcc|clang)-?[0-9.]+");
  private static final Pattern SUFFIX = Pattern.compile("(?<=.)(?:\\.exe|\\.cmd|@[\\w.^~-]+)$");
  private static final Pattern NEEDLESS_WORD =
      Pattern.compile(
          "(?s)(?:pnpm|yarn|bun) run .+|yarn npm .+|docker container .+|docker image"
              + " (?:push|pull|build)|cargo \\+.+");
  private static final Pattern BEFORE_BRANCH = Pattern.compile("^\\+?(?:refs/heads/)?");
  private static final Set<String> INTERPRETERS =
      Set.of(
          "sh", "bash", "zsh", "dash", "source", ".", "python", "node", "ruby", "perl", "php",
          "tsx", "ts-node");

  /** Sub-commands of the package managers that are also the names of programs. */
  private static final Set<String> OWN_VERBS =
      Set.of("rm", "install", "link", "unlink", "test", "patch", "env", "ls", "login", "npm");

  private static final Set<String> ONE_DASH =
      Set.of(
          "find",
          "terraform",
          "tofu",
          "go",
          "java",
          "javac",
          "mvn",
          "openssl",
          "ffmpeg",
          "xcodebuild",
          "gcc",
          "clang",
          "packer",
          "vault",
          "flyway",
          "sqlite3");
  private static final Map<String, String> PROGRAMS =
      Map.of(
          "mvnw", "mvn", "gradlew", "gradle", "apt-get", "apt", "gmake", "make", "gsed", "sed",
          "yarnpkg", "yarn", "py", "python", "nodejs", "node");

  /** The flags that take a value. */
  private static final Map<String, String> VALUED =
      table(
          """
          npm pnpm yarn bun: --prefix -C --dir --cwd --filter -F --workspace --registry --tag --access --otp --loglevel -m --message
          pip: -r -e -i -c -t --index-url --extra-index-url --proxy --cache-dir --log --python --timeout
          kubectl oc: -n --namespace --context --cluster --kubeconfig --user -s --server --as -l --selector -o -f --filename -c
          helm: -n --namespace --kube-context --kubeconfig -f --values --set
          docker podman: -H --host --context --config --log-level --file -p --project-name --profile --env-file -e --name
          aws: --profile --region --output --endpoint-url --query
          gcloud: --project --account --configuration --format
          gh: -R --repo -t --title -b --body -S --search
          cargo: -p --package --manifest-path --config -Z --features
          make: -C -f -j --directory --file
          mvn: -f -pl -P -s -T -rf
          gradle: -p -x --exclude-task --tests
          sudo: -u -g
          curl: -X -H -d -o -u --request --header --data --output
          """);

  /** Each group's flags or words mean the same; a key is a program, or one with its sub-command. */
  private static final Map<String, String> SYNONYMS =
      table(
          """
              rm cp chmod chown: --recursive=-r=-R --force=-f
              git_push: --force=-f --delete=-d --set-upstream=-u
              git_commit: --no-verify=-n --all=-a --message=-m
              git_clean git_checkout git_switch git_rm git_worktree git_fetch: --force=-f
              git_add: --force=-f --all=-A
              git_branch git_tag: --force=-f --delete=-d
              git_rebase: --interactive=-i
              git_restore: --staged=-S --worktree=-W
              npm pnpm bun: install=i=add uninstall=remove=rm=un run=run-script test=t update=up --global=-g --save-dev=-D --force=-f
              pip: --upgrade=-U --requirement=-r --editable=-e
              docker podman: --force=-f --volumes=-v --all=-a rm=remove
              kubectl oc: namespace=ns=namespaces pod=po=pods deployment=deploy=deployments service=svc=services --namespace=-n --all-namespaces=-A --filename=-f
              helm: uninstall=delete=del=un --namespace=-n
              apt: --yes=-y=--assume-yes
              curl: --insecure=-k --request=-X
              kill pkill killall: -9=-KILL=-SIGKILL
              sed: --in-place=-i
          jest vitest: -u=--updateSnapshot=--update
          """);

  private static Map<String, String> table(String rows) {
    Map<String, String> table = new HashMap<>();
    rows.lines()
        .map(row -> row.split(": ", 2))
        .forEach(row -> Stream.of(row[0].split(" ", -1)).forEach(key -> table.put(key, row[1])));
    return Map.copyOf(table);
  }

  /** The command, and what else it amounts to: an interpreter's script, or a package's program. */
  static List<Dialect> of(SimpleCommand command) {
    Dialect own = of(command.program(), command.arguments());
    Options options =
        Options.of(command.arguments(), "-c -m -e -o -W -X -r -p --filter -F -C --cwd");
    List<String> rest = options.rest(command.arguments());
    if (own.program().equals("terraform") && rest.contains("apply") && rest.contains("-destroy")) {
      return List.of(
          own,
          of(
              "terraform",
              command.arguments().stream()
                  .map(word -> word.equals("apply") ? "destroy" : word)
                  .toList()));
    }
    boolean runsIt =
        !rest.isEmpty()
            && (INTERPRETERS.contains(own.program())
                ? !options.leading().has("-c -m -e -p -n --check")
                : Set.of("pnpm", "yarn", "bun").contains(own.program())
                    && !OWN_VERBS.contains(rest.get(0)));
    return runsIt
        ? List.of(own, of(SimpleCommand.baseName(rest.get(0)), rest.subList(1, rest.size())))
        : List.of(own);
  }

  static boolean isInterpreter(SimpleCommand command) {
    return INTERPRETERS.contains(of(command.program(), List.of()).program());
  }

  private static Dialect of(String name, List<String> arguments) {
    String bare = VERSIONED.matcher(SUFFIX.matcher(name).replaceFirst("")).replaceFirst("$1");
    String program = PROGRAMS.getOrDefault(bare, bare);
    if (program.equals("docker-compose")) {
      return of("docker", Stream.concat(Stream.of("compose"), arguments.stream()).toList());
    } else if (program.equals("git")) {
      return git(GitCall.of(arguments, "."));
    }
    List<Token> tokens =
        renamed(
            Options.of(
                    arguments,
                    VALUED.getOrDefault(program, ""),
                    !ONE_DASH.contains(program) && !program.contains("kill"))
                .tokens(),
            program);
    List<Token> operands =
        tokens.stream().filter(token -> token.role() == Role.OPERAND).limit(2).toList();
    String start =
        program + " " + operands.stream().map(Token::text).collect(Collectors.joining(" "));
    if (NEEDLESS_WORD.matcher(start).matches()) {
      tokens.remove(operands.get(0));
    } else if (start.equals("docker image rm")) {
      tokens.set(tokens.indexOf(operands.get(1)), new Token(Role.OPERAND, "rmi", 0));
      tokens.remove(operands.get(0));
    }
    return new Dialect(program, tokens);
  }

  private static Dialect git(GitCall git) {
    List<Token> tokens =
        new ArrayList<>(
            git.global().tokens().stream()
                .map(token -> new Token(token.role(), token.text(), -1))
                .toList());
    if (!git.verb().isEmpty()) {
      tokens.add(new Token(Role.OPERAND, git.verb(), -1));
    }
    for (Token token : renamed(git.options().tokens(), "git_" + git.verb())) {
      String text = token.text();
      if (git.verb().equals("push")
          && token.role() == Role.OPERAND
          && !text.contains("/" + "/")
          && !text.contains("@")) {
        // A refspec forces with +, deletes with nothing before its colon, and names its branch
        // last.
        tokens.add(
            new Token(
                Role.OPERAND,
                BEFORE_BRANCH.matcher(text.substring(text.indexOf(':') + 1)).replaceFirst(""),
                token.index()));
        if (text.startsWith("+") || (text.startsWith(":") && text.length() > 1)) {
          tokens.add(
              new Token(Role.FLAG, text.startsWith("+") ? "--force" : "--delete", token.index()));
        }
      } else if (git.verb().equals("branch") && token.role() == Role.FLAG && text.equals("-D")) {
        Stream.of("--delete", "--force")
            .forEach(flag -> tokens.add(new Token(Role.FLAG, flag, token.index())));
      } else {
        tokens.add(token);
      }
    }
    return new Dialect("git", tokens);
  }

  private static List<Token> renamed(List<Token> tokens, String key) {
    Map<String, String> names = new HashMap<>();
    for (String group : SYNONYMS.getOrDefault(key, "").split(" ", -1)) {
      String[] same = group.split("=", -1);
      Stream.of(same).forEach(name -> names.put(name, same[0]));
    }
    return tokens.stream()
        .map(
            token ->
                token.role() == Role.VALUE
                    ? token
                    : new Token(
                        token.role(),
                        names.getOrDefault(token.text(), token.text()),
                        token.index()))
        .collect(Collectors.toCollection(ArrayList::new));
  }
}
