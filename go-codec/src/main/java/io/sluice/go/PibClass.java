package io.sluice.go;

/** The 16 classes of the Go PIB (TS 29.207 annex B), and the four it takes from the Framework PIB (RFC 3318). */
public enum PibClass {
    AUTH_REQ_CAP("go3gppAuthReqCap", Root.GO + "1.1.1", 3),
    AUTH_REQ_DEC_CAP("go3gppAuthReqDecCap", Root.GO + "1.2.1", 2),
    AUTH_REQ_HANDLER("go3gppAuthReqHandler", Root.GO + "2.1.1", 3),
    AUTH_REQ_EVENT("go3gppAuthReqEvent", Root.GO + "3.1.1", 2),
    BINDING_INFO("go3gppBindingInfo", Root.GO + "4.1.1.1", 4),
    FLOW_ID("go3gppFlowId", Root.GO + "4.1.2.1", 3),
    AUTH_REQ_FAIL_DEC("go3gppAuthReqFailDec", Root.GO + "4.2.1.1", 2),
    AUTH_REQ_DEC("go3gppAuthReqDec", Root.GO + "4.2.2.1", 3),
    ICID("go3gppIcid", Root.GO + "4.2.3.1", 3),
    AUTH_REQ_DIR_DEC("go3gppAuthReqDirDec", Root.GO + "4.2.4.1", 5),
    QOS("go3gppQos", Root.GO + "4.2.5.1", 4),
    GATE_DEC("go3gppGateDec", Root.GO + "4.2.6.1", 4),
    GATE("go3gppGate", Root.GO + "4.2.7.1", 4),
    REPORT("go3gppReport", Root.GO + "5.1.1", 3),
    CHARGING_INFO("go3gppRprtGPRSChrgInfo", Root.GO + "5.2.1", 4),
    USAGE("go3gppRprtUsage", Root.GO + "5.3.1", 2),
    PRC_SUPPORT("frwkPrcSupport", Root.FRAMEWORK + "1.1.1", 3),
    DEVICE_ID("frwkDeviceId", Root.FRAMEWORK + "1.3.1", 4),
    BASE_FILTER("frwkBaseFilter", Root.FRAMEWORK + "3.1.1", 2),
    IP_FILTER("frwkIpFilter", Root.FRAMEWORK + "3.2.1", 12);

    private static final class Root {
        static final String GO = "1.3.6.1.4.1.10415.1.1.";
        static final String FRAMEWORK = "1.3.6.1.2.2.2.";
    }

    private final String pibName;
    private final String entryOid;
    private final int columns;

    PibClass(String pibName, String entryOid, int columns) {
        this.pibName = pibName;
        this.entryOid = entryOid;
        this.columns = columns;
    }

    /** The class as its PIB spells it, without "Entry". */
    public String pibName() {
        return pibName;
    }

    /** The OID of the class's entry in dotted form. A row's PRID is this and an instance number. */
    public String entryOid() {
        return entryOid;
    }

    int columns() {
        return columns;
    }

    /** A class that extends another uses its base row's number (RFC 3159 7.8); the rest begin with their own. */
    boolean hasInstanceColumn() {
        return this != IP_FILTER;
    }
}
