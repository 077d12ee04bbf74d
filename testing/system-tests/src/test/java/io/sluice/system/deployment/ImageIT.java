package io.sluice.system.deployment;

import static org.assertj.core.api.Assertions.assertThat;

import io.sluice.system.harness.ImageFiles;
import org.junit.jupiter.api.Test;

/** The Dockerfile's entry point, run on the image's files with only the paths changed. */
class ImageIT {
    @Test
    void theEntryPointReadsTheShippedOptionsAndTheClassArchive() {
        assertThat(ImageFiles.runEntryPoint("-Xshare:on -Xlog:class+load -XX:+PrintCommandLineFlags", "--version"))
                .contains("-XX:+ExitOnOutOfMemoryError", "io.sluice.standalone.Sluice source: shared objects file");
    }
}
