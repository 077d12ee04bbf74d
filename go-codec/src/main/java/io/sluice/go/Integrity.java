package io.sluice.go;

import io.netty.channel.Channel;
import io.netty.channel.ChannelHandlerContext;
import io.netty.channel.ChannelInboundHandlerAdapter;
import io.netty.util.AttributeKey;
import java.security.SecureRandom;
import java.util.List;
import org.jspecify.annotations.Nullable;

/**
 * Signs every message of one channel and verifies every message it receives (RFC 2748 4.1).
 *
 * <p>Add it just before the {@link GoCodec}, ahead of the first message: {@code addLast(integrity, codec, yours)}.
 * The codec calls on it for each whole frame, so it needs no framing of its own and works in any other place too.
 *
 * <p>The PEP writes an {@link GoMessage.Open} of client type 0 and the PDP answers with an {@link GoMessage.Accept}
 * of client type 0; sequence numbers are settled as those two pass. Before that only a {@link GoMessage.Close} may
 * travel, unsigned. A failure arrives as a {@link GoException} with no handle and error 13, 14 or 15: write a Close
 * of client type 0 with that error, then close the channel. No later input is delivered.
 *
 * <p>Any key that {@link Keys} lists at that moment is accepted. The PEP signs with the first listed and the PDP with
 * the one the PEP last used, so a key is rotated on a live connection by changing the lists.
 */
public final class Integrity extends ChannelInboundHandlerAdapter {
    private static final AttributeKey<Integrity> OF_CHANNEL = AttributeKey.valueOf(Integrity.class, "channel");
    private static final SecureRandom RANDOM = new SecureRandom();
    private static final int OBJECT_LENGTH = Cops.OBJECT_HEADER + 8 + HmacMd5.LENGTH;
    private static final int OBJECT_START = OBJECT_LENGTH << 16 | Cops.INTEGRITY;

    /** A role, with the message of client type 0 that it sends to negotiate and the one it waits for. */
    private enum Role {
        PEP(Operation.OPEN, Operation.ACCEPT),
        PDP(Operation.ACCEPT, Operation.OPEN);

        final Operation sends;
        final Operation awaits;

        Role(Operation sends, Operation awaits) {
            this.sends = sends;
            this.awaits = awaits;
        }
    }

    private final Role role;
    private final Keys keys;
    private String pepId;
    private @Nullable HmacMd5 lastSigned;
    private @Nullable HmacMd5 lastVerified;

    /** Each side picks the initial sequence number of the other side's messages. */
    private int receivedSequence;

    private int sentSequence;

    private Integrity(Role role, String pepId, Keys keys, int sequence) {
        this.role = role;
        this.pepId = pepId;
        this.keys = keys;
        this.receivedSequence = sequence;
    }

    /** For a PDF. Every Open on the channel must name the PEPID that the first one proved. */
    public static Integrity forPdp(Keys keys) {
        return new Integrity(Role.PDP, "", keys, RANDOM.nextInt());
    }

    /** For a GGSN. */
    public static Integrity forPep(String pepId, Keys keys) {
        return forPep(pepId, keys, RANDOM.nextInt());
    }

    static Integrity forPep(String pepId, Keys keys, int sequence) {
        return new Integrity(Role.PEP, pepId, keys, sequence);
    }

    static @Nullable Integrity of(Channel channel) {
        return channel.attr(OF_CHANNEL).get();
    }

    @Override
    public void handlerAdded(ChannelHandlerContext ctx) {
        ctx.channel().attr(OF_CHANNEL).set(this);
    }

    @Override
    public void handlerRemoved(ChannelHandlerContext ctx) {
        ctx.channel().attr(OF_CHANNEL).compareAndSet(this, null);
    }

    /** Appends the Integrity object to an encoded message. */
    void sign(GoMessage message, MessageBuffer out) {
        boolean negotiated = isNegotiated();
        if (!negotiated && message instanceof GoMessage.Close) {
            return;
        }
        if (!negotiated && !isNegotiation(role.sends, Operation.of(out.array()[1]), Cops.unsigned16(out.array(), 2))) {
            throw new IllegalStateException("integrity must first be negotiated under client type 0");
        }
        HmacMd5 hmac = signingKey();
        lastSigned = hmac;
        out.setInt32(4, out.length() + OBJECT_LENGTH);
        out.int32(OBJECT_START).int32((int) hmac.key().id());
        out.int32(negotiated ? ++sentSequence : receivedSequence);
        // RFC 2748 2.2.16: the digest field itself is left out.
        out.bytes(hmac.digest(out.array(), out.length()));
    }

    void verify(Frame frame) {
        try {
            if (isNegotiated()) {
                verifyNext(frame);
            } else if (frame.operation() != Operation.CLOSE) {
                verifyNegotiation(frame);
            }
        } catch (GoException e) {
            throw e.in(frame.operation(), GoMessage.SECURITY_CLIENT_TYPE, null);
        }
    }

    private void verifyNegotiation(Frame frame) {
        int object = integrityObject(frame);
        boolean myTurn = lastVerified == null && (role == Role.PDP || lastSigned != null);
        if (!myTurn || !isNegotiation(role.awaits, frame.operation(), frame.clientType())) {
            throw failure("a signed message came before integrity was negotiated");
        }
        if (role == Role.PDP) {
            pepId = pepIdOf(frame);
        }
        lastVerified = verifyDigest(frame, object);
        sentSequence = Cops.int32(frame.bytes(), object + 8);
    }

    private void verifyNext(Frame frame) {
        int object = integrityObject(frame);
        HmacMd5 hmac = verifyDigest(frame, object);
        if (Cops.int32(frame.bytes(), object + 8) != ++receivedSequence) {
            throw failure("a message is out of sequence");
        }
        if (frame.operation() == Operation.OPEN && !pepIdOf(frame).equals(pepId)) {
            throw failure("the PEPID is not the one that was authenticated");
        }
        lastVerified = hmac;
    }

    private HmacMd5 verifyDigest(Frame frame, int object) {
        long keyId = Integer.toUnsignedLong(Cops.int32(frame.bytes(), object + 4));
        for (IntegrityKey key : keys.of(pepId)) {
            if (key.id() == keyId) {
                HmacMd5 hmac = reuse(lastVerified, key);
                if (hmac.verifies(frame.bytes())) {
                    return hmac;
                }
                throw failure("the digest is wrong for key " + keyId + " of " + pepId);
            }
        }
        throw failure(pepId + " has no key " + keyId);
    }

    private HmacMd5 signingKey() {
        List<IntegrityKey> listed = role == Role.PEP ? keys.of(pepId) : List.of();
        if (!listed.isEmpty()) {
            return reuse(lastSigned, listed.get(0));
        }
        if (lastVerified == null) {
            throw new IllegalStateException("there is no integrity key to sign with");
        }
        return lastVerified;
    }

    private boolean isNegotiated() {
        return lastSigned != null && lastVerified != null;
    }

    /** Where the frame's Integrity object starts. It is always the last (RFC 2748 3). */
    private static int integrityObject(Frame frame) {
        int start = frame.bytes().length - OBJECT_LENGTH;
        if (start >= Cops.MESSAGE_HEADER && Cops.int32(frame.bytes(), start) == OBJECT_START) {
            return start;
        }
        for (ObjectCursor object = frame.objects(); object.advance(); ) {
            if (object.kind() == Cops.INTEGRITY) {
                throw failure("the Integrity object is not last, or not HMAC-MD5-96");
            }
            if (object.kind() >> 8 == Cops.INTEGRITY >> 8 && !Cops.isDefined(object.kind())) {
                throw Cops.unknownObject(object.kind());
            }
        }
        // RFC 4261 4.2: the sub-code names the object wanted.
        throw new GoException(ErrorCode.AUTHENTICATION_REQUIRED, Cops.INTEGRITY, "the message is not signed");
    }

    private static boolean isNegotiation(Operation expected, Operation operation, int clientType) {
        return operation == expected && clientType == GoMessage.SECURITY_CLIENT_TYPE;
    }

    private static String pepIdOf(Frame open) {
        return ((GoMessage.Open) MessageReader.read(open)).pepId();
    }

    private static HmacMd5 reuse(@Nullable HmacMd5 last, IntegrityKey key) {
        return last != null && last.key().equals(key) ? last : new HmacMd5(key);
    }

    private static GoException failure(String cause) {
        return new GoException(ErrorCode.AUTHENTICATION_FAILURE, 0, cause);
    }
}
