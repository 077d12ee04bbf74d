<?xml version="1.0" encoding="UTF-8"?>
<!-- SippCalls counts the completed calls by the number of the step that receives the BYE's 200. -->
<scenario name="caller">
  <send retrans="500">
    <![CDATA[
      INVITE sip:bob@example.net SIP/2.0
      Via: SIP/2.0/UDP [local_ip]:[local_port];branch=[branch]
      Max-Forwards: 70
      From: <sip:alice@example.net>;tag=[pid]-[call_number]
      To: <sip:bob@example.net>
      Call-ID: [call_id]
      CSeq: 1 INVITE
      Contact: <sip:alice@[local_ip]:[local_port]>
      Content-Type: application/sdp
      Content-Length: [len]

      v=0
      o=- [call_number] 1 IN IP4 [local_ip]
      s=-
      c=IN IP4 [local_ip]
      t=0 0
      m=audio [field0] RTP/AVP 8 101
      a=rtpmap:8 PCMA/8000
      a=rtpmap:101 telephone-event/8000
      a=ptime:20
      a=sendrecv
    ]]>
  </send>
  <recv response="100" optional="true"/>
  <recv response="180" optional="true"/>
  <recv response="503" optional="true" next="refused"/>
  <recv response="200" rrs="true"/>
  <send>
    <![CDATA[
      ACK [next_url] SIP/2.0
      Via: SIP/2.0/UDP [local_ip]:[local_port];branch=[branch]
      Max-Forwards: 70
      From: <sip:alice@example.net>;tag=[pid]-[call_number]
      To: <sip:bob@example.net>[peer_tag_param]
      Call-ID: [call_id]
      CSeq: 1 ACK
      [routes]
      Content-Length: 0
    ]]>
  </send>
  <pause milliseconds="1000"/>
  <send retrans="500">
    <![CDATA[
      BYE [next_url] SIP/2.0
      Via: SIP/2.0/UDP [local_ip]:[local_port];branch=[branch]
      Max-Forwards: 70
      From: <sip:alice@example.net>;tag=[pid]-[call_number]
      To: <sip:bob@example.net>[peer_tag_param]
      Call-ID: [call_id]
      CSeq: 2 BYE
      [routes]
      Content-Length: 0
    ]]>
  </send>
  <recv response="100" optional="true"/>
  <recv response="200" next="end"/>

  <label id="refused"/>
  <send>
    <![CDATA[
      ACK sip:bob@example.net SIP/2.0
      [last_Via:]
      Max-Forwards: 70
      From: <sip:alice@example.net>;tag=[pid]-[call_number]
      To: <sip:bob@example.net>[peer_tag_param]
      Call-ID: [call_id]
      CSeq: 1 ACK
      Content-Length: 0
    ]]>
  </send>
  <label id="end"/>
</scenario>
