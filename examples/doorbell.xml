<?xml version="1.0" encoding="UTF-8"?>
<!-- A detector of doorbell chimes, invented for the design-flow notebook. Times are in microseconds. -->
<sdf3 type="sdf" version="1.0">
  <applicationGraph name="doorbell">
    <sdf name="doorbell" type="doorbell">
      <actor name="microphone" type="microphone">
        <port name="samples" type="out" rate="48" />
      </actor>
      <actor name="filter" type="filter">
        <port name="samples" type="in" rate="96" />
        <port name="band" type="out" rate="32" />
        <port name="copy" type="out" rate="32" />
      </actor>
      <actor name="spectrum" type="spectrum">
        <port name="band" type="in" rate="48" />
        <port name="peaks" type="out" rate="4" />
      </actor>
      <actor name="level" type="level">
        <port name="copy" type="in" rate="32" />
        <port name="loudness" type="out" rate="1" />
      </actor>
      <actor name="decide" type="decide">
        <port name="peaks" type="in" rate="8" />
        <port name="loudness" type="in" rate="3" />
      </actor>
      <channel name="samples" srcActor="microphone" srcPort="samples" dstActor="filter" dstPort="samples" />
      <channel name="band" srcActor="filter" srcPort="band" dstActor="spectrum" dstPort="band" />
      <channel name="copy" srcActor="filter" srcPort="copy" dstActor="level" dstPort="copy" />
      <channel name="peaks" srcActor="spectrum" srcPort="peaks" dstActor="decide" dstPort="peaks" />
      <channel name="loudness" srcActor="level" srcPort="loudness" dstActor="decide" dstPort="loudness" />
    </sdf>
    <sdfProperties>
      <actorProperties actor="microphone">
        <processor type="arm" default="true">
          <executionTime time="20" />
        </processor>
      </actorProperties>
      <actorProperties actor="filter">
        <processor type="arm" default="true">
          <executionTime time="45" />
        </processor>
      </actorProperties>
      <actorProperties actor="spectrum">
        <processor type="arm" default="true">
          <executionTime time="110" />
        </processor>
      </actorProperties>
      <actorProperties actor="level">
        <processor type="arm" default="true">
          <executionTime time="15" />
        </processor>
      </actorProperties>
      <actorProperties actor="decide">
        <processor type="arm" default="true">
          <executionTime time="60" />
        </processor>
      </actorProperties>
      <channelProperties channel="samples">
        <tokenSize sz="4" />
      </channelProperties>
      <channelProperties channel="band">
        <tokenSize sz="4" />
      </channelProperties>
      <channelProperties channel="copy">
        <tokenSize sz="4" />
      </channelProperties>
      <channelProperties channel="peaks">
        <tokenSize sz="4" />
      </channelProperties>
      <channelProperties channel="loudness">
        <tokenSize sz="4" />
      </channelProperties>
    </sdfProperties>
  </applicationGraph>
</sdf3>
