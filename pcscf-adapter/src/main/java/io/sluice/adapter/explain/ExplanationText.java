package io.sluice.adapter.explain;

import io.sluice.adapter.explain.Explanation.ExplainedBearer;
import io.sluice.adapter.explain.Explanation.ExplainedComponent;
import io.sluice.adapter.explain.Explanation.ExplainedDialog;
import io.sluice.adapter.explain.Explanation.ExplainedDirection;
import io.sluice.adapter.explain.Explanation.ExplainedFlow;
import io.sluice.adapter.explain.Explanation.ExplainedRefusal;
import io.sluice.adapter.explain.Explanation.Finding;
import io.sluice.adapter.explain.Explanation.SdpLine;

/** An explanation as an indented outline. */
final class ExplanationText {
    private final StringBuilder text = new StringBuilder();

    ExplanationText(Explanation explanation) {
        if (explanation.dialogs().size() != 1) {
            line(0, explanation.summary());
        }
        explanation.dialogs().forEach(this::dialog);
        for (ExplainedBearer bearer : explanation.bearers()) {
            line(
                    0,
                    "Bearer %s of %s: class %s, uplink %d bit/s, downlink %d bit/s"
                            .formatted(
                                    bearer.handle(),
                                    bearer.pep(),
                                    bearer.qosClass(),
                                    bearer.uplink(),
                                    bearer.downlink()));
            line(1, bearer.because());
            if (!bearer.inForce()) {
                line(1, "not in force: " + bearer.notInForceBecause());
            }
        }
        for (ExplainedRefusal refusal : explanation.refusals()) {
            line(
                    0,
                    "Refused %s of %s: %s, %s"
                            .formatted(refusal.handle(), refusal.pep(), refusal.reason(), refusal.detail()));
        }
        explanation.warnings().forEach(warning -> line(0, "Warning: " + warning));
    }

    @Override
    public String toString() {
        return text.toString();
    }

    private void dialog(ExplainedDialog dialog) {
        if (dialog.dialog() != null) {
            line(0, "Dialog " + dialog.dialog());
        }
        if (dialog.components().isEmpty()) {
            line(0, "No component is live, so nothing is authorized.");
        }
        for (ExplainedComponent component : dialog.components()) {
            line(0, "Component " + component.number() + ", " + component.media());
            finding(1, "class " + component.qosClass().value(), component.qosClass());
            for (ExplainedFlow flow : component.flows()) {
                String name = "Flow <" + component.number() + "," + flow.number() + ">, " + flow.kind();
                direction(name + ", uplink", flow.uplink());
                direction(name + ", downlink", flow.downlink());
            }
        }
    }

    private void direction(String name, ExplainedDirection direction) {
        line(1, name);
        Finding<String> gate = direction.gate();
        if (gate == null) {
            finding(2, "no filter", direction.filter());
            return;
        }
        finding(2, "rate " + direction.rate().value() + " bit/s", direction.rate());
        finding(2, "filter " + direction.filter().value(), direction.filter());
        finding(2, "gate " + gate.value(), gate);
    }

    private void finding(int depth, String what, Finding<?> finding) {
        line(depth, what + ": " + finding.because());
        for (SdpLine line : finding.lines()) {
            line(depth + 2, line.text() + ", line " + line.line() + " of the " + line.in());
        }
    }

    private void line(int depth, String line) {
        text.append("  ".repeat(depth)).append(line).append('\n');
    }
}
