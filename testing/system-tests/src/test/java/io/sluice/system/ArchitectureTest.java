package io.sluice.system;

import static com.tngtech.archunit.lang.syntax.ArchRuleDefinition.classes;
import static com.tngtech.archunit.lang.syntax.ArchRuleDefinition.noClasses;
import static com.tngtech.archunit.library.dependencies.SlicesRuleDefinition.slices;

import com.tngtech.archunit.core.domain.JavaClasses;
import com.tngtech.archunit.core.importer.ClassFileImporter;
import com.tngtech.archunit.core.importer.ImportOption;
import java.time.Clock;
import java.time.Instant;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;

/** The lines that docs/architecture.md draws. */
class ArchitectureTest {
    private static final JavaClasses PRODUCT = new ClassFileImporter()
            .withImportOption(ImportOption.Predefined.DO_NOT_INCLUDE_TESTS)
            .withImportOption(location -> !location.contains("/io/sluice/testing/"))
            .importPackages("io.sluice");

    private static final String[] PURE = {
        "io.sluice.store.media",
        "io.sluice.store.session",
        "io.sluice.store.format",
        "io.sluice.pdf.decision",
        "io.sluice.adapter.sdp",
        "io.sluice.adapter.negotiation",
        "io.sluice.adapter.policy",
        "io.sluice.adapter.call",
        "io.sluice.adapter.explain"
    };

    @Test
    void policyIsFreeOfSpringNettyAndRedis() {
        String[] allowed = Stream.concat(Stream.of(PURE), Stream.of("java..", "org.jspecify..", "io.sluice.go"))
                .toArray(String[]::new);

        classes()
                .that()
                .resideInAnyPackage(PURE)
                .should()
                .onlyDependOnClassesThat()
                .resideInAnyPackage(allowed)
                .check(PRODUCT);
    }

    @Test
    void policyTakesTimeAsAnArgument() {
        noClasses()
                .that()
                .resideInAnyPackage(PURE)
                .should()
                .callMethod(Instant.class, "now")
                .orShould()
                .callMethod(System.class, "currentTimeMillis")
                .orShould()
                .callMethod(System.class, "nanoTime")
                .orShould()
                .dependOnClassesThat()
                .areAssignableTo(Clock.class)
                .check(PRODUCT);
    }

    @Test
    void onlyTheStoreKnowsRedis() {
        noClasses()
                .that()
                .resideOutsideOfPackages("io.sluice.store.redis", "io.sluice.store.boot", "io.sluice.standalone.bench")
                .should()
                .dependOnClassesThat()
                .resideInAnyPackage("io.lettuce..", "org.springframework.data.redis..")
                .check(PRODUCT);
    }

    @Test
    void theCodecNeedsOnlyNetty() {
        classes()
                .that()
                .resideInAPackage("io.sluice.go..")
                .should()
                .onlyDependOnClassesThat()
                .resideInAnyPackage("io.sluice.go..", "java..", "javax..", "io.netty..", "org.jspecify..")
                .check(PRODUCT);
    }

    @Test
    void theServicesNeverCallEachOther() {
        slices().matching("io.sluice.(adapter|pdf|ggsn)..")
                .should()
                .notDependOnEachOther()
                .check(PRODUCT);
    }

    @Test
    void noTestSleeps() {
        noClasses()
                .should()
                .callMethod(Thread.class, "sleep", long.class)
                .check(new ClassFileImporter()
                        .withImportOption(ImportOption.Predefined.ONLY_INCLUDE_TESTS)
                        .importPackages("io.sluice"));
    }
}
