package io.sluice.system;

import static com.tngtech.archunit.base.DescribedPredicate.not;
import static com.tngtech.archunit.core.domain.JavaClass.Predicates.belongToAnyOf;
import static com.tngtech.archunit.core.domain.JavaClass.Predicates.equivalentTo;
import static com.tngtech.archunit.core.domain.JavaClass.Predicates.resideInAnyPackage;
import static com.tngtech.archunit.lang.syntax.ArchRuleDefinition.classes;
import static com.tngtech.archunit.lang.syntax.ArchRuleDefinition.noClasses;
import static com.tngtech.archunit.library.dependencies.SlicesRuleDefinition.slices;
import static org.assertj.core.api.Assertions.assertThat;

import com.tngtech.archunit.core.domain.JavaClass;
import com.tngtech.archunit.core.domain.JavaClasses;
import com.tngtech.archunit.core.importer.ClassFileImporter;
import com.tngtech.archunit.core.importer.ImportOption;
import io.netty.util.NetUtil;
import io.sluice.go.Charging;
import io.sluice.go.Filter;
import io.sluice.go.FlowId;
import io.sluice.go.Octets;
import io.sluice.go.PortRange;
import io.sluice.go.Prefix;
import io.sluice.go.QosClass;
import java.time.Clock;
import java.time.Instant;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;

/** The lines that docs/architecture.md draws. */
class ArchitectureTest {
    private static final JavaClasses PRODUCT = new ClassFileImporter()
            .withImportOption(ImportOption.Predefined.DO_NOT_INCLUDE_TESTS)
            .withImportOption(location -> !location.contains("/io/sluice/testing/"))
            .importPackages("io.sluice");

    private static final String[] PURE = {
        "io.sluice.session..",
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
                .onlyDependOnClassesThat(
                        resideInAnyPackage(allowed).or(equivalentTo(NetUtil.class))) // Addresses as text.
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
    void theModelNeedsOnlyTheCodecsValueTypes() {
        classes()
                .that()
                .resideInAPackage("io.sluice.session..")
                .should()
                .onlyDependOnClassesThat(resideInAnyPackage("io.sluice.session..", "java..", "org.jspecify..")
                        .or(belongToAnyOf(
                                Charging.class,
                                Filter.class,
                                FlowId.class,
                                Octets.class,
                                PortRange.class,
                                Prefix.class,
                                QosClass.class)))
                .check(PRODUCT);
    }

    @ParameterizedTest(name = "{0} uses only {1}")
    @CsvSource({
        "service, service",
        "store, store session service go",
        "adapter, adapter store session service go",
        "pdf, pdf store session service go",
        "ggsn, ggsn go",
        "gateway, gateway ggsn service go"
    })
    void aModuleUsesOnlyTheModulesBelowIt(String module, String mayUse) {
        String[] allowed = Stream.of(mayUse.split(" "))
                .map(name -> "io.sluice." + name + "..")
                .toArray(String[]::new);
        noClasses()
                .that()
                .resideInAPackage("io.sluice." + module + "..")
                .should()
                .dependOnClassesThat(resideInAnyPackage("io.sluice..").and(not(resideInAnyPackage(allowed))))
                .check(PRODUCT);
    }

    @ParameterizedTest
    @ValueSource(strings = {"pdf", "store", "service", "adapter", "gateway"})
    void thePackagesOfAModuleFormNoCycle(String module) {
        slices().matching("io.sluice." + module + ".(*)..")
                .should()
                .beFreeOfCycles()
                .check(PRODUCT);
    }

    @Test
    void noTwoTopLevelTypesHaveOneName() {
        assertThat(PRODUCT.stream()
                        .filter(JavaClass::isTopLevelClass)
                        .map(JavaClass::getSimpleName)
                        .filter(name -> !name.equals("package-info")))
                .doesNotHaveDuplicates();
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
