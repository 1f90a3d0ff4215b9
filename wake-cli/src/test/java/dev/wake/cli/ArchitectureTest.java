package dev.wake.cli;

import static com.tngtech.archunit.base.DescribedPredicate.describe;
import static com.tngtech.archunit.core.domain.JavaClass.Predicates.resideInAnyPackage;
import static com.tngtech.archunit.core.domain.JavaClass.Predicates.resideOutsideOfPackages;
import static com.tngtech.archunit.lang.syntax.ArchRuleDefinition.classes;
import static com.tngtech.archunit.lang.syntax.ArchRuleDefinition.noClasses;
import static com.tngtech.archunit.lang.syntax.ArchRuleDefinition.noFields;
import static com.tngtech.archunit.library.Architectures.layeredArchitecture;
import static org.assertj.core.api.Assertions.assertThat;

import com.tngtech.archunit.base.DescribedPredicate;
import com.tngtech.archunit.core.domain.JavaAccess;
import com.tngtech.archunit.core.domain.JavaClass;
import com.tngtech.archunit.core.domain.JavaClasses;
import com.tngtech.archunit.core.domain.JavaModifier;
import com.tngtech.archunit.core.importer.ClassFileImporter;
import com.tngtech.archunit.core.importer.ImportOption;
import java.util.Set;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class ArchitectureTest {
  private static final JavaClasses WAKE =
      new ClassFileImporter()
          .withImportOption(new ImportOption.DoNotIncludeTests())
          .withImportOption(location -> !location.contains("-tests.jar"))
          .importPackages("dev.wake");
  private static final String[] FRONT_ENDS = {
    "dev.wake.cli..", "dev.wake.hooks..", "dev.wake.mcp..", "dev.wake.run..", "dev.wake.web.."
  };
  private static final DescribedPredicate<JavaClass> CORE =
      resideInAnyPackage("dev.wake..").and(resideOutsideOfPackages(FRONT_ENDS));

  /** The reducer, the renderers, and all of wake that they may use. */
  private static final String[] PURE = {
    "dev.wake.status",
    "dev.wake.episode",
    "dev.wake.internal.episode",
    "dev.wake.render",
    "dev.wake.item",
    "dev.wake.event",
    "dev.wake.error",
    "dev.wake.internal.fact",
    "dev.wake.internal.items",
    "dev.wake.internal.redact",
    "dev.wake.internal.text",
    "dev.wake.internal.view",
    "dev.wake.run.internal.state"
  };

  @Test
  void theModulesDependOnlyAsTheArrowsSay() {
    layeredArchitecture()
        .consideringOnlyDependenciesInLayers()
        .layer("core")
        .definedBy(CORE)
        .layer("hooks")
        .definedBy("dev.wake.hooks..")
        .layer("mcp")
        .definedBy("dev.wake.mcp..")
        .optionalLayer("web")
        .definedBy("dev.wake.web..")
        .layer("run")
        .definedBy("dev.wake.run..")
        .layer("cli")
        .definedBy("dev.wake.cli..")
        .whereLayer("core")
        .mayNotAccessAnyLayer()
        .whereLayer("hooks")
        .mayOnlyAccessLayers("core")
        .whereLayer("web")
        .mayOnlyAccessLayers("core", "mcp", "run")
        .whereLayer("run")
        .mayOnlyAccessLayers("core", "hooks")
        .whereLayer("mcp")
        .mayOnlyAccessLayers("core")
        .check(WAKE);
  }

  @ParameterizedTest
  @CsvSource({
    "picocli..,dev.wake.cli..",
    "io.modelcontextprotocol..,dev.wake.mcp..",
    "java.sql..,dev.wake.internal.sqlite dev.wake.internal.postgres dev.wake.internal.jdbc",
    "org.postgresql..,dev.wake.internal.postgres",
    "com.github.luben..,dev.wake.hooks.transcript",
    "io.javalin..,dev.wake.web.."
  })
  void aLibraryStaysWhereItsJobIs(String library, String home) {
    noClasses()
        .that()
        .resideOutsideOfPackages(home.split(" "))
        .should()
        .dependOnClassesThat()
        .resideInAPackage(library)
        .check(WAKE);
  }

  @Test
  void frontEndsReachTheStoreOnlyThroughTheFacade() {
    noClasses()
        .that()
        .resideInAnyPackage(FRONT_ENDS)
        .should()
        .dependOnClassesThat()
        .resideInAnyPackage(
            "dev.wake.store",
            "dev.wake.internal.ledger",
            "dev.wake.internal.sqlite",
            "dev.wake.internal.postgres")
        .check(WAKE);
  }

  @Test
  void theReducerAndTheRenderersHaveNoInputOutputClockRandomnessOrState() {
    Set<String> inMemory =
        Set.of(
            "IOException",
            "UncheckedIOException",
            "StringWriter",
            "Writer",
            "Serializable",
            "Normalizer",
            "Form");
    classes()
        .that()
        .resideInAnyPackage(PURE)
        .should()
        .onlyDependOnClassesThat(
            resideInAnyPackage(PURE)
                .or(
                    resideInAnyPackage(
                        "java.lang",
                        "java.lang.invoke",
                        "java.util",
                        "java.util.function",
                        "java.util.regex",
                        "java.util.stream",
                        "java.time",
                        "java.time.temporal",
                        "java.math",
                        "com.fasterxml.jackson..",
                        "com.google.re2j",
                        "java.nio.charset",
                        "org.immutables..",
                        "org.jspecify..",
                        "dev.wake.internal",
                        ""))
                .or(describe("in memory", type -> inMemory.contains(type.getSimpleName()))))
        .check(WAKE);
    Set<String> impureTypes =
        Set.of(
            "System",
            "Runtime",
            "Thread",
            "ProcessBuilder",
            "Random",
            "Clock",
            "ZoneId",
            "Date",
            "Version");
    noClasses()
        .that()
        .resideInAnyPackage(PURE)
        .should()
        .accessTargetWhere(
            describe(
                "the outside world",
                (JavaAccess<?> access) ->
                    (impureTypes.contains(access.getTargetOwner().getSimpleName())
                            && !access.getName().equals("arraycopy"))
                        || Set.of("now", "random", "randomUUID", "shuffle", "getDefault")
                            .contains(access.getName())))
        .check(WAKE);
    noFields()
        .that()
        .areDeclaredInClassesThat()
        .resideInAnyPackage(PURE)
        .and()
        .areStatic()
        .should()
        .notHaveModifier(JavaModifier.FINAL)
        .check(WAKE);
  }

  @Test
  void commandsTouchOnlyTheirInvocation() {
    Set<String> ambient = Set.of("out", "err", "in", "getenv", "exit");
    noClasses()
        .that()
        .resideInAnyPackage(FRONT_ENDS)
        .and()
        .haveSimpleNameNotEndingWith("Main")
        .should()
        .accessTargetWhere(
            describe(
                "the process",
                (JavaAccess<?> access) ->
                    access.getTargetOwner().isEquivalentTo(System.class)
                        && ambient.contains(access.getName())))
        .check(WAKE);
  }

  @Test
  void noPublicSignatureShowsAnInternalTypeOrALibrary() {
    Stream<JavaClass> api =
        WAKE.stream()
            .filter(CORE)
            .filter(
                type ->
                    type.getModifiers().contains(JavaModifier.PUBLIC)
                        && !type.getName().contains(".internal."));

    assertThat(
            api.flatMap(type -> type.getMembers().stream())
                .filter(member -> member.getModifiers().contains(JavaModifier.PUBLIC))
                .flatMap(member -> member.getAllInvolvedRawTypes().stream())
                .map(JavaClass::getName))
        .isNotEmpty()
        .noneMatch(
            name ->
                name.contains(".internal.") || name.startsWith("com.") || name.startsWith("org."));
  }
}
