<?xml version="1.0" encoding="utf-8"?>
<UANodeSet xmlns="http://opcfoundation.org/UA/2011/03/UANodeSet.xsd" xmlns:uax="http://opcfoundation.org/UA/2008/02/Types.xsd">
  <NamespaceUris>
    <Uri>urn:brakewatch</Uri>
  </NamespaceUris>
  <Models>
    <Model ModelUri="urn:brakewatch" Version="1.1.0" PublicationDate="2026-12-24T00:00:00Z">
      <RequiredModel ModelUri="http://opcfoundation.org/UA/" Version="1.04" PublicationDate="2019-05-01T00:00:00Z" />
    </Model>
  </Models>
  <Aliases>
    <Alias Alias="Argument">i=296</Alias>
    <Alias Alias="Boolean">i=1</Alias>
    <Alias Alias="Double">i=11</Alias>
    <Alias Alias="EUInformation">i=887</Alias>
    <Alias Alias="GeneratesEvent">i=41</Alias>
    <Alias Alias="HasComponent">i=47</Alias>
    <Alias Alias="HasModellingRule">i=37</Alias>
    <Alias Alias="HasNotifier">i=48</Alias>
    <Alias Alias="HasProperty">i=46</Alias>
    <Alias Alias="HasSubtype">i=45</Alias>
    <Alias Alias="HasTypeDefinition">i=40</Alias>
    <Alias Alias="Int64">i=8</Alias>
    <Alias Alias="LocalizedText">i=21</Alias>
    <Alias Alias="Organizes">i=35</Alias>
    <Alias Alias="Range">i=884</Alias>
    <Alias Alias="String">i=12</Alias>
    <Alias Alias="UInt32">i=7</Alias>
    <Alias Alias="UtcTime">i=294</Alias>
  </Aliases>
  <UAObjectType NodeId="ns=1;s=Types/BrakeType" BrowseName="1:BrakeType">
    <DisplayName>BrakeType</DisplayName>
    <Description>A supervised brake or clutch.</Description>
    <References>
      <Reference ReferenceType="HasSubtype" IsForward="false">i=58</Reference>
      <Reference ReferenceType="HasComponent">ns=1;s=Types/BrakeType.State</Reference>
      <Reference ReferenceType="HasComponent">ns=1;s=Types/BrakeType.Health</Reference>
      <Reference ReferenceType="HasComponent">ns=1;s=Types/BrakeType.OkToStart</Reference>
      <Reference ReferenceType="HasComponent">ns=1;s=Types/BrakeType.Operations</Reference>
      <Reference ReferenceType="HasComponent">ns=1;s=Types/BrakeType.Stops</Reference>
      <Reference ReferenceType="HasComponent">ns=1;s=Types/BrakeType.EstimatedStops</Reference>
      <Reference ReferenceType="HasComponent">ns=1;s=Types/BrakeType.FrictionEnergy</Reference>
      <Reference ReferenceType="HasComponent">ns=1;s=Types/BrakeType.FrictionEnergyLow</Reference>
      <Reference ReferenceType="HasComponent">ns=1;s=Types/BrakeType.FrictionEnergyHigh</Reference>
      <Reference ReferenceType="HasComponent">ns=1;s=Types/BrakeType.LifetimeOperations</Reference>
      <Reference ReferenceType="HasComponent">ns=1;s=Types/BrakeType.LifetimeStops</Reference>
      <Reference ReferenceType="HasComponent">ns=1;s=Types/BrakeType.LifetimeEstimatedStops</Reference>
      <Reference ReferenceType="HasComponent">ns=1;s=Types/BrakeType.LifetimeFrictionEnergy</Reference>
      <Reference ReferenceType="HasComponent">ns=1;s=Types/BrakeType.DueAction</Reference>
      <Reference ReferenceType="HasComponent">ns=1;s=Types/BrakeType.RemainingLife</Reference>
      <Reference ReferenceType="HasComponent">ns=1;s=Types/BrakeType.RemainingEnergy</Reference>
      <Reference ReferenceType="HasComponent">ns=1;s=Types/BrakeType.RemainingStops</Reference>
      <Reference ReferenceType="HasComponent">ns=1;s=Types/BrakeType.DueDate</Reference>
      <Reference ReferenceType="HasComponent">ns=1;s=Types/BrakeType.EnergyPerDay</Reference>
      <Reference ReferenceType="HasComponent">ns=1;s=Types/BrakeType.AirGap</Reference>
      <Reference ReferenceType="HasComponent">ns=1;s=Types/BrakeType.AirGapLow</Reference>
      <Reference ReferenceType="HasComponent">ns=1;s=Types/BrakeType.AirGapHigh</Reference>
      <Reference ReferenceType="HasComponent">ns=1;s=Types/BrakeType.AirGapFrom</Reference>
      <Reference ReferenceType="HasComponent">ns=1;s=Types/BrakeType.AirGapByEnergy</Reference>
      <Reference ReferenceType="HasComponent">ns=1;s=Types/BrakeType.AirGapByTiming</Reference>
      <Reference ReferenceType="HasComponent">ns=1;s=Types/BrakeType.AirGapNote</Reference>
      <Reference ReferenceType="HasComponent">ns=1;s=Types/BrakeType.WearUnexplained</Reference>
      <Reference ReferenceType="HasComponent">ns=1;s=Types/BrakeType.RotorThickness</Reference>
      <Reference ReferenceType="HasComponent">ns=1;s=Types/BrakeType.AdjustmentsLeft</Reference>
      <Reference ReferenceType="HasComponent">ns=1;s=Types/BrakeType.NeedsReading</Reference>
      <Reference ReferenceType="HasComponent">ns=1;s=Types/BrakeType.DutyRatio</Reference>
      <Reference ReferenceType="HasComponent">ns=1;s=Types/BrakeType.StopsPerMinute</Reference>
      <Reference ReferenceType="HasComponent">ns=1;s=Types/BrakeType.AllowedPerMinute</Reference>
      <Reference ReferenceType="HasComponent">ns=1;s=Types/BrakeType.CooldownRemaining</Reference>
      <Reference ReferenceType="HasComponent">ns=1;s=Types/BrakeType.UnsupervisedTime</Reference>
      <Reference ReferenceType="HasComponent">ns=1;s=Types/BrakeType.IdentifiedInertia</Reference>
      <Reference ReferenceType="HasComponent">ns=1;s=Types/BrakeType.LastProofTorque</Reference>
      <Reference ReferenceType="HasComponent">ns=1;s=Types/BrakeType.LastProofDate</Reference>
      <Reference ReferenceType="HasComponent">ns=1;s=Types/BrakeType.LastProofFrom</Reference>
      <Reference ReferenceType="HasComponent">ns=1;s=Types/BrakeType.HeldOperations</Reference>
      <Reference ReferenceType="HasComponent">ns=1;s=Types/BrakeType.Nameplate</Reference>
      <Reference ReferenceType="HasComponent">ns=1;s=Types/BrakeType.Signals</Reference>
      <Reference ReferenceType="HasComponent">ns=1;s=Types/BrakeType.LastStop</Reference>
      <Reference ReferenceType="HasComponent">ns=1;s=Types/BrakeType.Alarms</Reference>
      <Reference ReferenceType="HasComponent">ns=1;s=Types/BrakeType.AcknowledgeAlarm</Reference>
      <Reference ReferenceType="HasComponent">ns=1;s=Types/BrakeType.RecordMeasured</Reference>
      <Reference ReferenceType="HasComponent">ns=1;s=Types/BrakeType.RecordAdjusted</Reference>
      <Reference ReferenceType="HasComponent">ns=1;s=Types/BrakeType.RecordReplaced</Reference>
      <Reference ReferenceType="HasComponent">ns=1;s=Types/BrakeType.RecordUsed</Reference>
      <Reference ReferenceType="HasComponent">ns=1;s=Types/BrakeType.UndoRecord</Reference>
      <Reference ReferenceType="HasComponent">ns=1;s=Types/BrakeType.UndoEntry</Reference>
      <Reference ReferenceType="HasComponent">ns=1;s=Types/BrakeType.RecordInspected</Reference>
      <Reference ReferenceType="HasComponent">ns=1;s=Types/BrakeType.RecordTested</Reference>
      <Reference ReferenceType="HasComponent">ns=1;s=Types/BrakeType.RecordCorrected</Reference>
      <Reference ReferenceType="HasComponent">ns=1;s=Types/BrakeType.AcceptCount</Reference>
      <Reference ReferenceType="HasComponent">ns=1;s=Types/BrakeType.RejectCount</Reference>
      <Reference ReferenceType="GeneratesEvent">ns=1;s=Types/BrakeAlarmType</Reference>
      <Reference ReferenceType="GeneratesEvent">ns=1;s=Types/BrakeStopEventType</Reference>
    </References>
  </UAObjectType>
  <UAVariable NodeId="ns=1;s=Types/BrakeType.State" BrowseName="1:State" ParentNodeId="ns=1;s=Types/BrakeType" DataType="String">
    <DisplayName>State</DisplayName>
    <Description>Released, engaged or unknown.</Description>
    <References>
      <Reference ReferenceType="HasComponent" IsForward="false">ns=1;s=Types/BrakeType</Reference>
      <Reference ReferenceType="HasTypeDefinition">i=63</Reference>
      <Reference ReferenceType="HasModellingRule">i=78</Reference>
    </References>
  </UAVariable>
  <UAVariable NodeId="ns=1;s=Types/BrakeType.Health" BrowseName="1:Health" ParentNodeId="ns=1;s=Types/BrakeType" DataType="UInt32">
    <DisplayName>Health</DisplayName>
    <Description>NE 107: 0 normal, 1 failure, 2 check function, 3 out of specification, 4 maintenance.</Description>
    <References>
      <Reference ReferenceType="HasComponent" IsForward="false">ns=1;s=Types/BrakeType</Reference>
      <Reference ReferenceType="HasTypeDefinition">i=2376</Reference>
      <Reference ReferenceType="HasModellingRule">i=78</Reference>
      <Reference ReferenceType="HasProperty">ns=1;s=Types/BrakeType.Health.EnumStrings</Reference>
    </References>
  </UAVariable>
  <UAVariable NodeId="ns=1;s=Types/BrakeType.Health.EnumStrings" BrowseName="EnumStrings" ParentNodeId="ns=1;s=Types/BrakeType.Health" DataType="LocalizedText" ValueRank="1" ArrayDimensions="5">
    <DisplayName>EnumStrings</DisplayName>
    <Description>What each number means.</Description>
    <References>
      <Reference ReferenceType="HasProperty" IsForward="false">ns=1;s=Types/BrakeType.Health</Reference>
      <Reference ReferenceType="HasTypeDefinition">i=68</Reference>
      <Reference ReferenceType="HasModellingRule">i=78</Reference>
    </References>
    <Value>
      <uax:ListOfLocalizedText>
        <uax:LocalizedText>
          <uax:Text>NORMAL</uax:Text>
        </uax:LocalizedText>
        <uax:LocalizedText>
          <uax:Text>FAILURE</uax:Text>
        </uax:LocalizedText>
        <uax:LocalizedText>
          <uax:Text>CHECK_FUNCTION</uax:Text>
        </uax:LocalizedText>
        <uax:LocalizedText>
          <uax:Text>OUT_OF_SPECIFICATION</uax:Text>
        </uax:LocalizedText>
        <uax:LocalizedText>
          <uax:Text>MAINTENANCE_REQUIRED</uax:Text>
        </uax:LocalizedText>
      </uax:ListOfLocalizedText>
    </Value>
  </UAVariable>
  <UAVariable NodeId="ns=1;s=Types/BrakeType.OkToStart" BrowseName="1:OkToStart" ParentNodeId="ns=1;s=Types/BrakeType" DataType="Boolean">
    <DisplayName>OkToStart</DisplayName>
    <Description>No active alarm advises against a start.</Description>
    <References>
      <Reference ReferenceType="HasComponent" IsForward="false">ns=1;s=Types/BrakeType</Reference>
      <Reference ReferenceType="HasTypeDefinition">i=63</Reference>
      <Reference ReferenceType="HasModellingRule">i=78</Reference>
    </References>
  </UAVariable>
  <UAVariable NodeId="ns=1;s=Types/BrakeType.Operations" BrowseName="1:Operations" ParentNodeId="ns=1;s=Types/BrakeType" DataType="Int64">
    <DisplayName>Operations</DisplayName>
    <Description>Engagements since this brake was fitted.</Description>
    <References>
      <Reference ReferenceType="HasComponent" IsForward="false">ns=1;s=Types/BrakeType</Reference>
      <Reference ReferenceType="HasTypeDefinition">i=63</Reference>
      <Reference ReferenceType="HasModellingRule">i=78</Reference>
    </References>
  </UAVariable>
  <UAVariable NodeId="ns=1;s=Types/BrakeType.Stops" BrowseName="1:Stops" ParentNodeId="ns=1;s=Types/BrakeType" DataType="Int64">
    <DisplayName>Stops</DisplayName>
    <Description>Engagements at speed since this brake was fitted.</Description>
    <References>
      <Reference ReferenceType="HasComponent" IsForward="false">ns=1;s=Types/BrakeType</Reference>
      <Reference ReferenceType="HasTypeDefinition">i=63</Reference>
      <Reference ReferenceType="HasModellingRule">i=78</Reference>
    </References>
  </UAVariable>
  <UAVariable NodeId="ns=1;s=Types/BrakeType.EstimatedStops" BrowseName="1:EstimatedStops" ParentNodeId="ns=1;s=Types/BrakeType" DataType="Int64">
    <DisplayName>EstimatedStops</DisplayName>
    <Description>Those of the stops that were not seen, and were booked as estimates.</Description>
    <References>
      <Reference ReferenceType="HasComponent" IsForward="false">ns=1;s=Types/BrakeType</Reference>
      <Reference ReferenceType="HasTypeDefinition">i=63</Reference>
      <Reference ReferenceType="HasModellingRule">i=78</Reference>
    </References>
  </UAVariable>
  <UAVariable NodeId="ns=1;s=Types/BrakeType.FrictionEnergy" BrowseName="1:FrictionEnergy" ParentNodeId="ns=1;s=Types/BrakeType" DataType="Double">
    <DisplayName>FrictionEnergy</DisplayName>
    <Description>Friction energy booked since this brake was fitted.</Description>
    <References>
      <Reference ReferenceType="HasComponent" IsForward="false">ns=1;s=Types/BrakeType</Reference>
      <Reference ReferenceType="HasTypeDefinition">i=17497</Reference>
      <Reference ReferenceType="HasModellingRule">i=78</Reference>
      <Reference ReferenceType="HasProperty">ns=1;s=Types/BrakeType.FrictionEnergy.EngineeringUnits</Reference>
    </References>
  </UAVariable>
  <UAVariable NodeId="ns=1;s=Types/BrakeType.FrictionEnergy.EngineeringUnits" BrowseName="EngineeringUnits" ParentNodeId="ns=1;s=Types/BrakeType.FrictionEnergy" DataType="EUInformation">
    <DisplayName>EngineeringUnits</DisplayName>
    <Description>The value's unit.</Description>
    <References>
      <Reference ReferenceType="HasProperty" IsForward="false">ns=1;s=Types/BrakeType.FrictionEnergy</Reference>
      <Reference ReferenceType="HasTypeDefinition">i=68</Reference>
      <Reference ReferenceType="HasModellingRule">i=78</Reference>
    </References>
    <Value>
      <uax:ExtensionObject>
        <uax:TypeId>
          <uax:Identifier>i=888</uax:Identifier>
        </uax:TypeId>
        <uax:Body>
          <uax:EUInformation>
            <uax:NamespaceUri>http://www.opcfoundation.org/UA/units/un/cefact</uax:NamespaceUri>
            <uax:UnitId>4869973</uax:UnitId>
            <uax:DisplayName>
              <uax:Text>J</uax:Text>
            </uax:DisplayName>
            <uax:Description>
              <uax:Text>joule</uax:Text>
            </uax:Description>
          </uax:EUInformation>
        </uax:Body>
      </uax:ExtensionObject>
    </Value>
  </UAVariable>
  <UAVariable NodeId="ns=1;s=Types/BrakeType.FrictionEnergyLow" BrowseName="1:FrictionEnergyLow" ParentNodeId="ns=1;s=Types/BrakeType" DataType="Double">
    <DisplayName>FrictionEnergyLow</DisplayName>
    <Description>The low end of the range of the energy since this brake was fitted.</Description>
    <References>
      <Reference ReferenceType="HasComponent" IsForward="false">ns=1;s=Types/BrakeType</Reference>
      <Reference ReferenceType="HasTypeDefinition">i=17497</Reference>
      <Reference ReferenceType="HasModellingRule">i=78</Reference>
      <Reference ReferenceType="HasProperty">ns=1;s=Types/BrakeType.FrictionEnergyLow.EngineeringUnits</Reference>
    </References>
  </UAVariable>
  <UAVariable NodeId="ns=1;s=Types/BrakeType.FrictionEnergyLow.EngineeringUnits" BrowseName="EngineeringUnits" ParentNodeId="ns=1;s=Types/BrakeType.FrictionEnergyLow" DataType="EUInformation">
    <DisplayName>EngineeringUnits</DisplayName>
    <Description>The value's unit.</Description>
    <References>
      <Reference ReferenceType="HasProperty" IsForward="false">ns=1;s=Types/BrakeType.FrictionEnergyLow</Reference>
      <Reference ReferenceType="HasTypeDefinition">i=68</Reference>
      <Reference ReferenceType="HasModellingRule">i=78</Reference>
    </References>
    <Value>
      <uax:ExtensionObject>
        <uax:TypeId>
          <uax:Identifier>i=888</uax:Identifier>
        </uax:TypeId>
        <uax:Body>
          <uax:EUInformation>
            <uax:NamespaceUri>http://www.opcfoundation.org/UA/units/un/cefact</uax:NamespaceUri>
            <uax:UnitId>4869973</uax:UnitId>
            <uax:DisplayName>
              <uax:Text>J</uax:Text>
            </uax:DisplayName>
            <uax:Description>
              <uax:Text>joule</uax:Text>
            </uax:Description>
          </uax:EUInformation>
        </uax:Body>
      </uax:ExtensionObject>
    </Value>
  </UAVariable>
  <UAVariable NodeId="ns=1;s=Types/BrakeType.FrictionEnergyHigh" BrowseName="1:FrictionEnergyHigh" ParentNodeId="ns=1;s=Types/BrakeType" DataType="Double">
    <DisplayName>FrictionEnergyHigh</DisplayName>
    <Description>The high end of the range of the energy since this brake was fitted.</Description>
    <References>
      <Reference ReferenceType="HasComponent" IsForward="false">ns=1;s=Types/BrakeType</Reference>
      <Reference ReferenceType="HasTypeDefinition">i=17497</Reference>
      <Reference ReferenceType="HasModellingRule">i=78</Reference>
      <Reference ReferenceType="HasProperty">ns=1;s=Types/BrakeType.FrictionEnergyHigh.EngineeringUnits</Reference>
    </References>
  </UAVariable>
  <UAVariable NodeId="ns=1;s=Types/BrakeType.FrictionEnergyHigh.EngineeringUnits" BrowseName="EngineeringUnits" ParentNodeId="ns=1;s=Types/BrakeType.FrictionEnergyHigh" DataType="EUInformation">
    <DisplayName>EngineeringUnits</DisplayName>
    <Description>The value's unit.</Description>
    <References>
      <Reference ReferenceType="HasProperty" IsForward="false">ns=1;s=Types/BrakeType.FrictionEnergyHigh</Reference>
      <Reference ReferenceType="HasTypeDefinition">i=68</Reference>
      <Reference ReferenceType="HasModellingRule">i=78</Reference>
    </References>
    <Value>
      <uax:ExtensionObject>
        <uax:TypeId>
          <uax:Identifier>i=888</uax:Identifier>
        </uax:TypeId>
        <uax:Body>
          <uax:EUInformation>
            <uax:NamespaceUri>http://www.opcfoundation.org/UA/units/un/cefact</uax:NamespaceUri>
            <uax:UnitId>4869973</uax:UnitId>
            <uax:DisplayName>
              <uax:Text>J</uax:Text>
            </uax:DisplayName>
            <uax:Description>
              <uax:Text>joule</uax:Text>
            </uax:Description>
          </uax:EUInformation>
        </uax:Body>
      </uax:ExtensionObject>
    </Value>
  </UAVariable>
  <UAVariable NodeId="ns=1;s=Types/BrakeType.LifetimeOperations" BrowseName="1:LifetimeOperations" ParentNodeId="ns=1;s=Types/BrakeType" DataType="Int64">
    <DisplayName>LifetimeOperations</DisplayName>
    <Description>Engagements across all replacements.</Description>
    <References>
      <Reference ReferenceType="HasComponent" IsForward="false">ns=1;s=Types/BrakeType</Reference>
      <Reference ReferenceType="HasTypeDefinition">i=63</Reference>
      <Reference ReferenceType="HasModellingRule">i=78</Reference>
    </References>
  </UAVariable>
  <UAVariable NodeId="ns=1;s=Types/BrakeType.LifetimeStops" BrowseName="1:LifetimeStops" ParentNodeId="ns=1;s=Types/BrakeType" DataType="Int64">
    <DisplayName>LifetimeStops</DisplayName>
    <Description>Engagements at speed across all replacements.</Description>
    <References>
      <Reference ReferenceType="HasComponent" IsForward="false">ns=1;s=Types/BrakeType</Reference>
      <Reference ReferenceType="HasTypeDefinition">i=63</Reference>
      <Reference ReferenceType="HasModellingRule">i=78</Reference>
    </References>
  </UAVariable>
  <UAVariable NodeId="ns=1;s=Types/BrakeType.LifetimeEstimatedStops" BrowseName="1:LifetimeEstimatedStops" ParentNodeId="ns=1;s=Types/BrakeType" DataType="Int64">
    <DisplayName>LifetimeEstimatedStops</DisplayName>
    <Description>Estimated stops across all replacements.</Description>
    <References>
      <Reference ReferenceType="HasComponent" IsForward="false">ns=1;s=Types/BrakeType</Reference>
      <Reference ReferenceType="HasTypeDefinition">i=63</Reference>
      <Reference ReferenceType="HasModellingRule">i=78</Reference>
    </References>
  </UAVariable>
  <UAVariable NodeId="ns=1;s=Types/BrakeType.LifetimeFrictionEnergy" BrowseName="1:LifetimeFrictionEnergy" ParentNodeId="ns=1;s=Types/BrakeType" DataType="Double">
    <DisplayName>LifetimeFrictionEnergy</DisplayName>
    <Description>Friction energy across all replacements.</Description>
    <References>
      <Reference ReferenceType="HasComponent" IsForward="false">ns=1;s=Types/BrakeType</Reference>
      <Reference ReferenceType="HasTypeDefinition">i=17497</Reference>
      <Reference ReferenceType="HasModellingRule">i=78</Reference>
      <Reference ReferenceType="HasProperty">ns=1;s=Types/BrakeType.LifetimeFrictionEnergy.EngineeringUnits</Reference>
    </References>
  </UAVariable>
  <UAVariable NodeId="ns=1;s=Types/BrakeType.LifetimeFrictionEnergy.EngineeringUnits" BrowseName="EngineeringUnits" ParentNodeId="ns=1;s=Types/BrakeType.LifetimeFrictionEnergy" DataType="EUInformation">
    <DisplayName>EngineeringUnits</DisplayName>
    <Description>The value's unit.</Description>
    <References>
      <Reference ReferenceType="HasProperty" IsForward="false">ns=1;s=Types/BrakeType.LifetimeFrictionEnergy</Reference>
      <Reference ReferenceType="HasTypeDefinition">i=68</Reference>
      <Reference ReferenceType="HasModellingRule">i=78</Reference>
    </References>
    <Value>
      <uax:ExtensionObject>
        <uax:TypeId>
          <uax:Identifier>i=888</uax:Identifier>
        </uax:TypeId>
        <uax:Body>
          <uax:EUInformation>
            <uax:NamespaceUri>http://www.opcfoundation.org/UA/units/un/cefact</uax:NamespaceUri>
            <uax:UnitId>4869973</uax:UnitId>
            <uax:DisplayName>
              <uax:Text>J</uax:Text>
            </uax:DisplayName>
            <uax:Description>
              <uax:Text>joule</uax:Text>
            </uax:Description>
          </uax:EUInformation>
        </uax:Body>
      </uax:ExtensionObject>
    </Value>
  </UAVariable>
  <UAVariable NodeId="ns=1;s=Types/BrakeType.DueAction" BrowseName="1:DueAction" ParentNodeId="ns=1;s=Types/BrakeType" DataType="String">
    <DisplayName>DueAction</DisplayName>
    <Description>The next work: replace or adjust_gap.</Description>
    <References>
      <Reference ReferenceType="HasComponent" IsForward="false">ns=1;s=Types/BrakeType</Reference>
      <Reference ReferenceType="HasTypeDefinition">i=63</Reference>
      <Reference ReferenceType="HasModellingRule">i=78</Reference>
    </References>
  </UAVariable>
  <UAVariable NodeId="ns=1;s=Types/BrakeType.RemainingLife" BrowseName="1:RemainingLife" ParentNodeId="ns=1;s=Types/BrakeType" DataType="Double">
    <DisplayName>RemainingLife</DisplayName>
    <Description>The share that is left until the next work, from 1 to 0.</Description>
    <References>
      <Reference ReferenceType="HasComponent" IsForward="false">ns=1;s=Types/BrakeType</Reference>
      <Reference ReferenceType="HasTypeDefinition">i=2368</Reference>
      <Reference ReferenceType="HasModellingRule">i=78</Reference>
      <Reference ReferenceType="HasProperty">ns=1;s=Types/BrakeType.RemainingLife.EngineeringUnits</Reference>
      <Reference ReferenceType="HasProperty">ns=1;s=Types/BrakeType.RemainingLife.EURange</Reference>
    </References>
  </UAVariable>
  <UAVariable NodeId="ns=1;s=Types/BrakeType.RemainingLife.EngineeringUnits" BrowseName="EngineeringUnits" ParentNodeId="ns=1;s=Types/BrakeType.RemainingLife" DataType="EUInformation">
    <DisplayName>EngineeringUnits</DisplayName>
    <Description>The value's unit.</Description>
    <References>
      <Reference ReferenceType="HasProperty" IsForward="false">ns=1;s=Types/BrakeType.RemainingLife</Reference>
      <Reference ReferenceType="HasTypeDefinition">i=68</Reference>
      <Reference ReferenceType="HasModellingRule">i=78</Reference>
    </References>
    <Value>
      <uax:ExtensionObject>
        <uax:TypeId>
          <uax:Identifier>i=888</uax:Identifier>
        </uax:TypeId>
        <uax:Body>
          <uax:EUInformation>
            <uax:NamespaceUri>http://www.opcfoundation.org/UA/units/un/cefact</uax:NamespaceUri>
            <uax:UnitId>4404786</uax:UnitId>
            <uax:DisplayName>
              <uax:Text>1</uax:Text>
            </uax:DisplayName>
            <uax:Description>
              <uax:Text>one</uax:Text>
            </uax:Description>
          </uax:EUInformation>
        </uax:Body>
      </uax:ExtensionObject>
    </Value>
  </UAVariable>
  <UAVariable NodeId="ns=1;s=Types/BrakeType.RemainingLife.EURange" BrowseName="EURange" ParentNodeId="ns=1;s=Types/BrakeType.RemainingLife" DataType="Range">
    <DisplayName>EURange</DisplayName>
    <Description>This brake's range in normal operation.</Description>
    <References>
      <Reference ReferenceType="HasProperty" IsForward="false">ns=1;s=Types/BrakeType.RemainingLife</Reference>
      <Reference ReferenceType="HasTypeDefinition">i=68</Reference>
      <Reference ReferenceType="HasModellingRule">i=78</Reference>
    </References>
  </UAVariable>
  <UAVariable NodeId="ns=1;s=Types/BrakeType.RemainingEnergy" BrowseName="1:RemainingEnergy" ParentNodeId="ns=1;s=Types/BrakeType" DataType="Double">
    <DisplayName>RemainingEnergy</DisplayName>
    <Description>Friction energy left until the next work.</Description>
    <References>
      <Reference ReferenceType="HasComponent" IsForward="false">ns=1;s=Types/BrakeType</Reference>
      <Reference ReferenceType="HasTypeDefinition">i=2368</Reference>
      <Reference ReferenceType="HasModellingRule">i=78</Reference>
      <Reference ReferenceType="HasProperty">ns=1;s=Types/BrakeType.RemainingEnergy.EngineeringUnits</Reference>
      <Reference ReferenceType="HasProperty">ns=1;s=Types/BrakeType.RemainingEnergy.EURange</Reference>
    </References>
  </UAVariable>
  <UAVariable NodeId="ns=1;s=Types/BrakeType.RemainingEnergy.EngineeringUnits" BrowseName="EngineeringUnits" ParentNodeId="ns=1;s=Types/BrakeType.RemainingEnergy" DataType="EUInformation">
    <DisplayName>EngineeringUnits</DisplayName>
    <Description>The value's unit.</Description>
    <References>
      <Reference ReferenceType="HasProperty" IsForward="false">ns=1;s=Types/BrakeType.RemainingEnergy</Reference>
      <Reference ReferenceType="HasTypeDefinition">i=68</Reference>
      <Reference ReferenceType="HasModellingRule">i=78</Reference>
    </References>
    <Value>
      <uax:ExtensionObject>
        <uax:TypeId>
          <uax:Identifier>i=888</uax:Identifier>
        </uax:TypeId>
        <uax:Body>
          <uax:EUInformation>
            <uax:NamespaceUri>http://www.opcfoundation.org/UA/units/un/cefact</uax:NamespaceUri>
            <uax:UnitId>4869973</uax:UnitId>
            <uax:DisplayName>
              <uax:Text>J</uax:Text>
            </uax:DisplayName>
            <uax:Description>
              <uax:Text>joule</uax:Text>
            </uax:Description>
          </uax:EUInformation>
        </uax:Body>
      </uax:ExtensionObject>
    </Value>
  </UAVariable>
  <UAVariable NodeId="ns=1;s=Types/BrakeType.RemainingEnergy.EURange" BrowseName="EURange" ParentNodeId="ns=1;s=Types/BrakeType.RemainingEnergy" DataType="Range">
    <DisplayName>EURange</DisplayName>
    <Description>This brake's range in normal operation.</Description>
    <References>
      <Reference ReferenceType="HasProperty" IsForward="false">ns=1;s=Types/BrakeType.RemainingEnergy</Reference>
      <Reference ReferenceType="HasTypeDefinition">i=68</Reference>
      <Reference ReferenceType="HasModellingRule">i=78</Reference>
    </References>
  </UAVariable>
  <UAVariable NodeId="ns=1;s=Types/BrakeType.RemainingStops" BrowseName="1:RemainingStops" ParentNodeId="ns=1;s=Types/BrakeType" DataType="Int64">
    <DisplayName>RemainingStops</DisplayName>
    <Description>Stops of the recent mean energy left until the next work.</Description>
    <References>
      <Reference ReferenceType="HasComponent" IsForward="false">ns=1;s=Types/BrakeType</Reference>
      <Reference ReferenceType="HasTypeDefinition">i=63</Reference>
      <Reference ReferenceType="HasModellingRule">i=78</Reference>
    </References>
  </UAVariable>
  <UAVariable NodeId="ns=1;s=Types/BrakeType.DueDate" BrowseName="1:DueDate" ParentNodeId="ns=1;s=Types/BrakeType" DataType="String">
    <DisplayName>DueDate</DisplayName>
    <Description>The day of the next work, at the rate of the last 30 days.</Description>
    <References>
      <Reference ReferenceType="HasComponent" IsForward="false">ns=1;s=Types/BrakeType</Reference>
      <Reference ReferenceType="HasTypeDefinition">i=63</Reference>
      <Reference ReferenceType="HasModellingRule">i=78</Reference>
    </References>
  </UAVariable>
  <UAVariable NodeId="ns=1;s=Types/BrakeType.EnergyPerDay" BrowseName="1:EnergyPerDay" ParentNodeId="ns=1;s=Types/BrakeType" DataType="Double">
    <DisplayName>EnergyPerDay</DisplayName>
    <Description>Friction energy a day over the last 30 days.</Description>
    <References>
      <Reference ReferenceType="HasComponent" IsForward="false">ns=1;s=Types/BrakeType</Reference>
      <Reference ReferenceType="HasTypeDefinition">i=17497</Reference>
      <Reference ReferenceType="HasModellingRule">i=78</Reference>
      <Reference ReferenceType="HasProperty">ns=1;s=Types/BrakeType.EnergyPerDay.EngineeringUnits</Reference>
    </References>
  </UAVariable>
  <UAVariable NodeId="ns=1;s=Types/BrakeType.EnergyPerDay.EngineeringUnits" BrowseName="EngineeringUnits" ParentNodeId="ns=1;s=Types/BrakeType.EnergyPerDay" DataType="EUInformation">
    <DisplayName>EngineeringUnits</DisplayName>
    <Description>The value's unit.</Description>
    <References>
      <Reference ReferenceType="HasProperty" IsForward="false">ns=1;s=Types/BrakeType.EnergyPerDay</Reference>
      <Reference ReferenceType="HasTypeDefinition">i=68</Reference>
      <Reference ReferenceType="HasModellingRule">i=78</Reference>
    </References>
    <Value>
      <uax:ExtensionObject>
        <uax:TypeId>
          <uax:Identifier>i=888</uax:Identifier>
        </uax:TypeId>
        <uax:Body>
          <uax:EUInformation>
            <uax:NamespaceUri>http://www.opcfoundation.org/UA/units/un/cefact</uax:NamespaceUri>
            <uax:UnitId>4869973</uax:UnitId>
            <uax:DisplayName>
              <uax:Text>J</uax:Text>
            </uax:DisplayName>
            <uax:Description>
              <uax:Text>joule</uax:Text>
            </uax:Description>
          </uax:EUInformation>
        </uax:Body>
      </uax:ExtensionObject>
    </Value>
  </UAVariable>
  <UAVariable NodeId="ns=1;s=Types/BrakeType.AirGap" BrowseName="1:AirGap" ParentNodeId="ns=1;s=Types/BrakeType" DataType="Double">
    <DisplayName>AirGap</DisplayName>
    <Description>The estimated air gap.</Description>
    <References>
      <Reference ReferenceType="HasComponent" IsForward="false">ns=1;s=Types/BrakeType</Reference>
      <Reference ReferenceType="HasTypeDefinition">i=2368</Reference>
      <Reference ReferenceType="HasModellingRule">i=78</Reference>
      <Reference ReferenceType="HasProperty">ns=1;s=Types/BrakeType.AirGap.EngineeringUnits</Reference>
      <Reference ReferenceType="HasProperty">ns=1;s=Types/BrakeType.AirGap.EURange</Reference>
    </References>
  </UAVariable>
  <UAVariable NodeId="ns=1;s=Types/BrakeType.AirGap.EngineeringUnits" BrowseName="EngineeringUnits" ParentNodeId="ns=1;s=Types/BrakeType.AirGap" DataType="EUInformation">
    <DisplayName>EngineeringUnits</DisplayName>
    <Description>The value's unit.</Description>
    <References>
      <Reference ReferenceType="HasProperty" IsForward="false">ns=1;s=Types/BrakeType.AirGap</Reference>
      <Reference ReferenceType="HasTypeDefinition">i=68</Reference>
      <Reference ReferenceType="HasModellingRule">i=78</Reference>
    </References>
    <Value>
      <uax:ExtensionObject>
        <uax:TypeId>
          <uax:Identifier>i=888</uax:Identifier>
        </uax:TypeId>
        <uax:Body>
          <uax:EUInformation>
            <uax:NamespaceUri>http://www.opcfoundation.org/UA/units/un/cefact</uax:NamespaceUri>
            <uax:UnitId>5066068</uax:UnitId>
            <uax:DisplayName>
              <uax:Text>mm</uax:Text>
            </uax:DisplayName>
            <uax:Description>
              <uax:Text>millimetre</uax:Text>
            </uax:Description>
          </uax:EUInformation>
        </uax:Body>
      </uax:ExtensionObject>
    </Value>
  </UAVariable>
  <UAVariable NodeId="ns=1;s=Types/BrakeType.AirGap.EURange" BrowseName="EURange" ParentNodeId="ns=1;s=Types/BrakeType.AirGap" DataType="Range">
    <DisplayName>EURange</DisplayName>
    <Description>This brake's range in normal operation.</Description>
    <References>
      <Reference ReferenceType="HasProperty" IsForward="false">ns=1;s=Types/BrakeType.AirGap</Reference>
      <Reference ReferenceType="HasTypeDefinition">i=68</Reference>
      <Reference ReferenceType="HasModellingRule">i=78</Reference>
    </References>
  </UAVariable>
  <UAVariable NodeId="ns=1;s=Types/BrakeType.AirGapLow" BrowseName="1:AirGapLow" ParentNodeId="ns=1;s=Types/BrakeType" DataType="Double">
    <DisplayName>AirGapLow</DisplayName>
    <Description>The low end of the range of the air gap.</Description>
    <References>
      <Reference ReferenceType="HasComponent" IsForward="false">ns=1;s=Types/BrakeType</Reference>
      <Reference ReferenceType="HasTypeDefinition">i=17497</Reference>
      <Reference ReferenceType="HasModellingRule">i=78</Reference>
      <Reference ReferenceType="HasProperty">ns=1;s=Types/BrakeType.AirGapLow.EngineeringUnits</Reference>
    </References>
  </UAVariable>
  <UAVariable NodeId="ns=1;s=Types/BrakeType.AirGapLow.EngineeringUnits" BrowseName="EngineeringUnits" ParentNodeId="ns=1;s=Types/BrakeType.AirGapLow" DataType="EUInformation">
    <DisplayName>EngineeringUnits</DisplayName>
    <Description>The value's unit.</Description>
    <References>
      <Reference ReferenceType="HasProperty" IsForward="false">ns=1;s=Types/BrakeType.AirGapLow</Reference>
      <Reference ReferenceType="HasTypeDefinition">i=68</Reference>
      <Reference ReferenceType="HasModellingRule">i=78</Reference>
    </References>
    <Value>
      <uax:ExtensionObject>
        <uax:TypeId>
          <uax:Identifier>i=888</uax:Identifier>
        </uax:TypeId>
        <uax:Body>
          <uax:EUInformation>
            <uax:NamespaceUri>http://www.opcfoundation.org/UA/units/un/cefact</uax:NamespaceUri>
            <uax:UnitId>5066068</uax:UnitId>
            <uax:DisplayName>
              <uax:Text>mm</uax:Text>
            </uax:DisplayName>
            <uax:Description>
              <uax:Text>millimetre</uax:Text>
            </uax:Description>
          </uax:EUInformation>
        </uax:Body>
      </uax:ExtensionObject>
    </Value>
  </UAVariable>
  <UAVariable NodeId="ns=1;s=Types/BrakeType.AirGapHigh" BrowseName="1:AirGapHigh" ParentNodeId="ns=1;s=Types/BrakeType" DataType="Double">
    <DisplayName>AirGapHigh</DisplayName>
    <Description>The high end of the range of the air gap.</Description>
    <References>
      <Reference ReferenceType="HasComponent" IsForward="false">ns=1;s=Types/BrakeType</Reference>
      <Reference ReferenceType="HasTypeDefinition">i=17497</Reference>
      <Reference ReferenceType="HasModellingRule">i=78</Reference>
      <Reference ReferenceType="HasProperty">ns=1;s=Types/BrakeType.AirGapHigh.EngineeringUnits</Reference>
    </References>
  </UAVariable>
  <UAVariable NodeId="ns=1;s=Types/BrakeType.AirGapHigh.EngineeringUnits" BrowseName="EngineeringUnits" ParentNodeId="ns=1;s=Types/BrakeType.AirGapHigh" DataType="EUInformation">
    <DisplayName>EngineeringUnits</DisplayName>
    <Description>The value's unit.</Description>
    <References>
      <Reference ReferenceType="HasProperty" IsForward="false">ns=1;s=Types/BrakeType.AirGapHigh</Reference>
      <Reference ReferenceType="HasTypeDefinition">i=68</Reference>
      <Reference ReferenceType="HasModellingRule">i=78</Reference>
    </References>
    <Value>
      <uax:ExtensionObject>
        <uax:TypeId>
          <uax:Identifier>i=888</uax:Identifier>
        </uax:TypeId>
        <uax:Body>
          <uax:EUInformation>
            <uax:NamespaceUri>http://www.opcfoundation.org/UA/units/un/cefact</uax:NamespaceUri>
            <uax:UnitId>5066068</uax:UnitId>
            <uax:DisplayName>
              <uax:Text>mm</uax:Text>
            </uax:DisplayName>
            <uax:Description>
              <uax:Text>millimetre</uax:Text>
            </uax:Description>
          </uax:EUInformation>
        </uax:Body>
      </uax:ExtensionObject>
    </Value>
  </UAVariable>
  <UAVariable NodeId="ns=1;s=Types/BrakeType.AirGapFrom" BrowseName="1:AirGapFrom" ParentNodeId="ns=1;s=Types/BrakeType" DataType="String">
    <DisplayName>AirGapFrom</DisplayName>
    <Description>Where the air gap comes from: reading, energy, timing or sensor.</Description>
    <References>
      <Reference ReferenceType="HasComponent" IsForward="false">ns=1;s=Types/BrakeType</Reference>
      <Reference ReferenceType="HasTypeDefinition">i=63</Reference>
      <Reference ReferenceType="HasModellingRule">i=78</Reference>
    </References>
  </UAVariable>
  <UAVariable NodeId="ns=1;s=Types/BrakeType.AirGapByEnergy" BrowseName="1:AirGapByEnergy" ParentNodeId="ns=1;s=Types/BrakeType" DataType="Double">
    <DisplayName>AirGapByEnergy</DisplayName>
    <Description>The air gap that the booked energy gives.</Description>
    <References>
      <Reference ReferenceType="HasComponent" IsForward="false">ns=1;s=Types/BrakeType</Reference>
      <Reference ReferenceType="HasTypeDefinition">i=17497</Reference>
      <Reference ReferenceType="HasModellingRule">i=78</Reference>
      <Reference ReferenceType="HasProperty">ns=1;s=Types/BrakeType.AirGapByEnergy.EngineeringUnits</Reference>
    </References>
  </UAVariable>
  <UAVariable NodeId="ns=1;s=Types/BrakeType.AirGapByEnergy.EngineeringUnits" BrowseName="EngineeringUnits" ParentNodeId="ns=1;s=Types/BrakeType.AirGapByEnergy" DataType="EUInformation">
    <DisplayName>EngineeringUnits</DisplayName>
    <Description>The value's unit.</Description>
    <References>
      <Reference ReferenceType="HasProperty" IsForward="false">ns=1;s=Types/BrakeType.AirGapByEnergy</Reference>
      <Reference ReferenceType="HasTypeDefinition">i=68</Reference>
      <Reference ReferenceType="HasModellingRule">i=78</Reference>
    </References>
    <Value>
      <uax:ExtensionObject>
        <uax:TypeId>
          <uax:Identifier>i=888</uax:Identifier>
        </uax:TypeId>
        <uax:Body>
          <uax:EUInformation>
            <uax:NamespaceUri>http://www.opcfoundation.org/UA/units/un/cefact</uax:NamespaceUri>
            <uax:UnitId>5066068</uax:UnitId>
            <uax:DisplayName>
              <uax:Text>mm</uax:Text>
            </uax:DisplayName>
            <uax:Description>
              <uax:Text>millimetre</uax:Text>
            </uax:Description>
          </uax:EUInformation>
        </uax:Body>
      </uax:ExtensionObject>
    </Value>
  </UAVariable>
  <UAVariable NodeId="ns=1;s=Types/BrakeType.AirGapByTiming" BrowseName="1:AirGapByTiming" ParentNodeId="ns=1;s=Types/BrakeType" DataType="Double">
    <DisplayName>AirGapByTiming</DisplayName>
    <Description>The air gap that the release time gives.</Description>
    <References>
      <Reference ReferenceType="HasComponent" IsForward="false">ns=1;s=Types/BrakeType</Reference>
      <Reference ReferenceType="HasTypeDefinition">i=17497</Reference>
      <Reference ReferenceType="HasModellingRule">i=78</Reference>
      <Reference ReferenceType="HasProperty">ns=1;s=Types/BrakeType.AirGapByTiming.EngineeringUnits</Reference>
    </References>
  </UAVariable>
  <UAVariable NodeId="ns=1;s=Types/BrakeType.AirGapByTiming.EngineeringUnits" BrowseName="EngineeringUnits" ParentNodeId="ns=1;s=Types/BrakeType.AirGapByTiming" DataType="EUInformation">
    <DisplayName>EngineeringUnits</DisplayName>
    <Description>The value's unit.</Description>
    <References>
      <Reference ReferenceType="HasProperty" IsForward="false">ns=1;s=Types/BrakeType.AirGapByTiming</Reference>
      <Reference ReferenceType="HasTypeDefinition">i=68</Reference>
      <Reference ReferenceType="HasModellingRule">i=78</Reference>
    </References>
    <Value>
      <uax:ExtensionObject>
        <uax:TypeId>
          <uax:Identifier>i=888</uax:Identifier>
        </uax:TypeId>
        <uax:Body>
          <uax:EUInformation>
            <uax:NamespaceUri>http://www.opcfoundation.org/UA/units/un/cefact</uax:NamespaceUri>
            <uax:UnitId>5066068</uax:UnitId>
            <uax:DisplayName>
              <uax:Text>mm</uax:Text>
            </uax:DisplayName>
            <uax:Description>
              <uax:Text>millimetre</uax:Text>
            </uax:Description>
          </uax:EUInformation>
        </uax:Body>
      </uax:ExtensionObject>
    </Value>
  </UAVariable>
  <UAVariable NodeId="ns=1;s=Types/BrakeType.AirGapNote" BrowseName="1:AirGapNote" ParentNodeId="ns=1;s=Types/BrakeType" DataType="String">
    <DisplayName>AirGapNote</DisplayName>
    <Description>Why the release time gives no air gap, or how it disagrees with the energy.</Description>
    <References>
      <Reference ReferenceType="HasComponent" IsForward="false">ns=1;s=Types/BrakeType</Reference>
      <Reference ReferenceType="HasTypeDefinition">i=63</Reference>
      <Reference ReferenceType="HasModellingRule">i=78</Reference>
    </References>
  </UAVariable>
  <UAVariable NodeId="ns=1;s=Types/BrakeType.WearUnexplained" BrowseName="1:WearUnexplained" ParentNodeId="ns=1;s=Types/BrakeType" DataType="Boolean">
    <DisplayName>WearUnexplained</DisplayName>
    <Description>The air gap has grown more than the booked energy explains.</Description>
    <References>
      <Reference ReferenceType="HasComponent" IsForward="false">ns=1;s=Types/BrakeType</Reference>
      <Reference ReferenceType="HasTypeDefinition">i=63</Reference>
      <Reference ReferenceType="HasModellingRule">i=78</Reference>
    </References>
  </UAVariable>
  <UAVariable NodeId="ns=1;s=Types/BrakeType.RotorThickness" BrowseName="1:RotorThickness" ParentNodeId="ns=1;s=Types/BrakeType" DataType="Double">
    <DisplayName>RotorThickness</DisplayName>
    <Description>The estimated thickness of the rotor.</Description>
    <References>
      <Reference ReferenceType="HasComponent" IsForward="false">ns=1;s=Types/BrakeType</Reference>
      <Reference ReferenceType="HasTypeDefinition">i=2368</Reference>
      <Reference ReferenceType="HasModellingRule">i=78</Reference>
      <Reference ReferenceType="HasProperty">ns=1;s=Types/BrakeType.RotorThickness.EngineeringUnits</Reference>
      <Reference ReferenceType="HasProperty">ns=1;s=Types/BrakeType.RotorThickness.EURange</Reference>
    </References>
  </UAVariable>
  <UAVariable NodeId="ns=1;s=Types/BrakeType.RotorThickness.EngineeringUnits" BrowseName="EngineeringUnits" ParentNodeId="ns=1;s=Types/BrakeType.RotorThickness" DataType="EUInformation">
    <DisplayName>EngineeringUnits</DisplayName>
    <Description>The value's unit.</Description>
    <References>
      <Reference ReferenceType="HasProperty" IsForward="false">ns=1;s=Types/BrakeType.RotorThickness</Reference>
      <Reference ReferenceType="HasTypeDefinition">i=68</Reference>
      <Reference ReferenceType="HasModellingRule">i=78</Reference>
    </References>
    <Value>
      <uax:ExtensionObject>
        <uax:TypeId>
          <uax:Identifier>i=888</uax:Identifier>
        </uax:TypeId>
        <uax:Body>
          <uax:EUInformation>
            <uax:NamespaceUri>http://www.opcfoundation.org/UA/units/un/cefact</uax:NamespaceUri>
            <uax:UnitId>5066068</uax:UnitId>
            <uax:DisplayName>
              <uax:Text>mm</uax:Text>
            </uax:DisplayName>
            <uax:Description>
              <uax:Text>millimetre</uax:Text>
            </uax:Description>
          </uax:EUInformation>
        </uax:Body>
      </uax:ExtensionObject>
    </Value>
  </UAVariable>
  <UAVariable NodeId="ns=1;s=Types/BrakeType.RotorThickness.EURange" BrowseName="EURange" ParentNodeId="ns=1;s=Types/BrakeType.RotorThickness" DataType="Range">
    <DisplayName>EURange</DisplayName>
    <Description>This brake's range in normal operation.</Description>
    <References>
      <Reference ReferenceType="HasProperty" IsForward="false">ns=1;s=Types/BrakeType.RotorThickness</Reference>
      <Reference ReferenceType="HasTypeDefinition">i=68</Reference>
      <Reference ReferenceType="HasModellingRule">i=78</Reference>
    </References>
  </UAVariable>
  <UAVariable NodeId="ns=1;s=Types/BrakeType.AdjustmentsLeft" BrowseName="1:AdjustmentsLeft" ParentNodeId="ns=1;s=Types/BrakeType" DataType="Int64">
    <DisplayName>AdjustmentsLeft</DisplayName>
    <Description>Air gap adjustments left before the rotor is worn out.</Description>
    <References>
      <Reference ReferenceType="HasComponent" IsForward="false">ns=1;s=Types/BrakeType</Reference>
      <Reference ReferenceType="HasTypeDefinition">i=63</Reference>
      <Reference ReferenceType="HasModellingRule">i=78</Reference>
    </References>
  </UAVariable>
  <UAVariable NodeId="ns=1;s=Types/BrakeType.NeedsReading" BrowseName="1:NeedsReading" ParentNodeId="ns=1;s=Types/BrakeType" DataType="Boolean">
    <DisplayName>NeedsReading</DisplayName>
    <Description>The forecast is unknown until another gap reading is recorded.</Description>
    <References>
      <Reference ReferenceType="HasComponent" IsForward="false">ns=1;s=Types/BrakeType</Reference>
      <Reference ReferenceType="HasTypeDefinition">i=63</Reference>
      <Reference ReferenceType="HasModellingRule">i=78</Reference>
    </References>
  </UAVariable>
  <UAVariable NodeId="ns=1;s=Types/BrakeType.DutyRatio" BrowseName="1:DutyRatio" ParentNodeId="ns=1;s=Types/BrakeType" DataType="Double">
    <DisplayName>DutyRatio</DisplayName>
    <Description>Thermal duty, where 1 is the maker's limit.</Description>
    <References>
      <Reference ReferenceType="HasComponent" IsForward="false">ns=1;s=Types/BrakeType</Reference>
      <Reference ReferenceType="HasTypeDefinition">i=2368</Reference>
      <Reference ReferenceType="HasModellingRule">i=78</Reference>
      <Reference ReferenceType="HasProperty">ns=1;s=Types/BrakeType.DutyRatio.EngineeringUnits</Reference>
      <Reference ReferenceType="HasProperty">ns=1;s=Types/BrakeType.DutyRatio.EURange</Reference>
    </References>
  </UAVariable>
  <UAVariable NodeId="ns=1;s=Types/BrakeType.DutyRatio.EngineeringUnits" BrowseName="EngineeringUnits" ParentNodeId="ns=1;s=Types/BrakeType.DutyRatio" DataType="EUInformation">
    <DisplayName>EngineeringUnits</DisplayName>
    <Description>The value's unit.</Description>
    <References>
      <Reference ReferenceType="HasProperty" IsForward="false">ns=1;s=Types/BrakeType.DutyRatio</Reference>
      <Reference ReferenceType="HasTypeDefinition">i=68</Reference>
      <Reference ReferenceType="HasModellingRule">i=78</Reference>
    </References>
    <Value>
      <uax:ExtensionObject>
        <uax:TypeId>
          <uax:Identifier>i=888</uax:Identifier>
        </uax:TypeId>
        <uax:Body>
          <uax:EUInformation>
            <uax:NamespaceUri>http://www.opcfoundation.org/UA/units/un/cefact</uax:NamespaceUri>
            <uax:UnitId>4404786</uax:UnitId>
            <uax:DisplayName>
              <uax:Text>1</uax:Text>
            </uax:DisplayName>
            <uax:Description>
              <uax:Text>one</uax:Text>
            </uax:Description>
          </uax:EUInformation>
        </uax:Body>
      </uax:ExtensionObject>
    </Value>
  </UAVariable>
  <UAVariable NodeId="ns=1;s=Types/BrakeType.DutyRatio.EURange" BrowseName="EURange" ParentNodeId="ns=1;s=Types/BrakeType.DutyRatio" DataType="Range">
    <DisplayName>EURange</DisplayName>
    <Description>This brake's range in normal operation.</Description>
    <References>
      <Reference ReferenceType="HasProperty" IsForward="false">ns=1;s=Types/BrakeType.DutyRatio</Reference>
      <Reference ReferenceType="HasTypeDefinition">i=68</Reference>
      <Reference ReferenceType="HasModellingRule">i=78</Reference>
    </References>
  </UAVariable>
  <UAVariable NodeId="ns=1;s=Types/BrakeType.StopsPerMinute" BrowseName="1:StopsPerMinute" ParentNodeId="ns=1;s=Types/BrakeType" DataType="Double">
    <DisplayName>StopsPerMinute</DisplayName>
    <Description>The actual rate of stops.</Description>
    <References>
      <Reference ReferenceType="HasComponent" IsForward="false">ns=1;s=Types/BrakeType</Reference>
      <Reference ReferenceType="HasTypeDefinition">i=17497</Reference>
      <Reference ReferenceType="HasModellingRule">i=78</Reference>
      <Reference ReferenceType="HasProperty">ns=1;s=Types/BrakeType.StopsPerMinute.EngineeringUnits</Reference>
    </References>
  </UAVariable>
  <UAVariable NodeId="ns=1;s=Types/BrakeType.StopsPerMinute.EngineeringUnits" BrowseName="EngineeringUnits" ParentNodeId="ns=1;s=Types/BrakeType.StopsPerMinute" DataType="EUInformation">
    <DisplayName>EngineeringUnits</DisplayName>
    <Description>The value's unit.</Description>
    <References>
      <Reference ReferenceType="HasProperty" IsForward="false">ns=1;s=Types/BrakeType.StopsPerMinute</Reference>
      <Reference ReferenceType="HasTypeDefinition">i=68</Reference>
      <Reference ReferenceType="HasModellingRule">i=78</Reference>
    </References>
    <Value>
      <uax:ExtensionObject>
        <uax:TypeId>
          <uax:Identifier>i=888</uax:Identifier>
        </uax:TypeId>
        <uax:Body>
          <uax:EUInformation>
            <uax:NamespaceUri>http://www.opcfoundation.org/UA/units/un/cefact</uax:NamespaceUri>
            <uax:UnitId>4405556</uax:UnitId>
            <uax:DisplayName>
              <uax:Text>1/min</uax:Text>
            </uax:DisplayName>
            <uax:Description>
              <uax:Text>reciprocal minute</uax:Text>
            </uax:Description>
          </uax:EUInformation>
        </uax:Body>
      </uax:ExtensionObject>
    </Value>
  </UAVariable>
  <UAVariable NodeId="ns=1;s=Types/BrakeType.AllowedPerMinute" BrowseName="1:AllowedPerMinute" ParentNodeId="ns=1;s=Types/BrakeType" DataType="Double">
    <DisplayName>AllowedPerMinute</DisplayName>
    <Description>The rate that the maker allows for stops like the recent ones.</Description>
    <References>
      <Reference ReferenceType="HasComponent" IsForward="false">ns=1;s=Types/BrakeType</Reference>
      <Reference ReferenceType="HasTypeDefinition">i=17497</Reference>
      <Reference ReferenceType="HasModellingRule">i=78</Reference>
      <Reference ReferenceType="HasProperty">ns=1;s=Types/BrakeType.AllowedPerMinute.EngineeringUnits</Reference>
    </References>
  </UAVariable>
  <UAVariable NodeId="ns=1;s=Types/BrakeType.AllowedPerMinute.EngineeringUnits" BrowseName="EngineeringUnits" ParentNodeId="ns=1;s=Types/BrakeType.AllowedPerMinute" DataType="EUInformation">
    <DisplayName>EngineeringUnits</DisplayName>
    <Description>The value's unit.</Description>
    <References>
      <Reference ReferenceType="HasProperty" IsForward="false">ns=1;s=Types/BrakeType.AllowedPerMinute</Reference>
      <Reference ReferenceType="HasTypeDefinition">i=68</Reference>
      <Reference ReferenceType="HasModellingRule">i=78</Reference>
    </References>
    <Value>
      <uax:ExtensionObject>
        <uax:TypeId>
          <uax:Identifier>i=888</uax:Identifier>
        </uax:TypeId>
        <uax:Body>
          <uax:EUInformation>
            <uax:NamespaceUri>http://www.opcfoundation.org/UA/units/un/cefact</uax:NamespaceUri>
            <uax:UnitId>4405556</uax:UnitId>
            <uax:DisplayName>
              <uax:Text>1/min</uax:Text>
            </uax:DisplayName>
            <uax:Description>
              <uax:Text>reciprocal minute</uax:Text>
            </uax:Description>
          </uax:EUInformation>
        </uax:Body>
      </uax:ExtensionObject>
    </Value>
  </UAVariable>
  <UAVariable NodeId="ns=1;s=Types/BrakeType.CooldownRemaining" BrowseName="1:CooldownRemaining" ParentNodeId="ns=1;s=Types/BrakeType" DataType="Double">
    <DisplayName>CooldownRemaining</DisplayName>
    <Description>Time until the brake has cooled.</Description>
    <References>
      <Reference ReferenceType="HasComponent" IsForward="false">ns=1;s=Types/BrakeType</Reference>
      <Reference ReferenceType="HasTypeDefinition">i=17497</Reference>
      <Reference ReferenceType="HasModellingRule">i=78</Reference>
      <Reference ReferenceType="HasProperty">ns=1;s=Types/BrakeType.CooldownRemaining.EngineeringUnits</Reference>
    </References>
  </UAVariable>
  <UAVariable NodeId="ns=1;s=Types/BrakeType.CooldownRemaining.EngineeringUnits" BrowseName="EngineeringUnits" ParentNodeId="ns=1;s=Types/BrakeType.CooldownRemaining" DataType="EUInformation">
    <DisplayName>EngineeringUnits</DisplayName>
    <Description>The value's unit.</Description>
    <References>
      <Reference ReferenceType="HasProperty" IsForward="false">ns=1;s=Types/BrakeType.CooldownRemaining</Reference>
      <Reference ReferenceType="HasTypeDefinition">i=68</Reference>
      <Reference ReferenceType="HasModellingRule">i=78</Reference>
    </References>
    <Value>
      <uax:ExtensionObject>
        <uax:TypeId>
          <uax:Identifier>i=888</uax:Identifier>
        </uax:TypeId>
        <uax:Body>
          <uax:EUInformation>
            <uax:NamespaceUri>http://www.opcfoundation.org/UA/units/un/cefact</uax:NamespaceUri>
            <uax:UnitId>5457219</uax:UnitId>
            <uax:DisplayName>
              <uax:Text>s</uax:Text>
            </uax:DisplayName>
            <uax:Description>
              <uax:Text>second</uax:Text>
            </uax:Description>
          </uax:EUInformation>
        </uax:Body>
      </uax:ExtensionObject>
    </Value>
  </UAVariable>
  <UAVariable NodeId="ns=1;s=Types/BrakeType.UnsupervisedTime" BrowseName="1:UnsupervisedTime" ParentNodeId="ns=1;s=Types/BrakeType" DataType="Double">
    <DisplayName>UnsupervisedTime</DisplayName>
    <Description>Time without signal, the daemon's downtime included.</Description>
    <References>
      <Reference ReferenceType="HasComponent" IsForward="false">ns=1;s=Types/BrakeType</Reference>
      <Reference ReferenceType="HasTypeDefinition">i=17497</Reference>
      <Reference ReferenceType="HasModellingRule">i=78</Reference>
      <Reference ReferenceType="HasProperty">ns=1;s=Types/BrakeType.UnsupervisedTime.EngineeringUnits</Reference>
    </References>
  </UAVariable>
  <UAVariable NodeId="ns=1;s=Types/BrakeType.UnsupervisedTime.EngineeringUnits" BrowseName="EngineeringUnits" ParentNodeId="ns=1;s=Types/BrakeType.UnsupervisedTime" DataType="EUInformation">
    <DisplayName>EngineeringUnits</DisplayName>
    <Description>The value's unit.</Description>
    <References>
      <Reference ReferenceType="HasProperty" IsForward="false">ns=1;s=Types/BrakeType.UnsupervisedTime</Reference>
      <Reference ReferenceType="HasTypeDefinition">i=68</Reference>
      <Reference ReferenceType="HasModellingRule">i=78</Reference>
    </References>
    <Value>
      <uax:ExtensionObject>
        <uax:TypeId>
          <uax:Identifier>i=888</uax:Identifier>
        </uax:TypeId>
        <uax:Body>
          <uax:EUInformation>
            <uax:NamespaceUri>http://www.opcfoundation.org/UA/units/un/cefact</uax:NamespaceUri>
            <uax:UnitId>5457219</uax:UnitId>
            <uax:DisplayName>
              <uax:Text>s</uax:Text>
            </uax:DisplayName>
            <uax:Description>
              <uax:Text>second</uax:Text>
            </uax:Description>
          </uax:EUInformation>
        </uax:Body>
      </uax:ExtensionObject>
    </Value>
  </UAVariable>
  <UAVariable NodeId="ns=1;s=Types/BrakeType.IdentifiedInertia" BrowseName="1:IdentifiedInertia" ParentNodeId="ns=1;s=Types/BrakeType" DataType="Double">
    <DisplayName>IdentifiedInertia</DisplayName>
    <Description>The inertia that the motor's torque shows in run-ups, with the brake's own.</Description>
    <References>
      <Reference ReferenceType="HasComponent" IsForward="false">ns=1;s=Types/BrakeType</Reference>
      <Reference ReferenceType="HasTypeDefinition">i=17497</Reference>
      <Reference ReferenceType="HasModellingRule">i=78</Reference>
      <Reference ReferenceType="HasProperty">ns=1;s=Types/BrakeType.IdentifiedInertia.EngineeringUnits</Reference>
    </References>
  </UAVariable>
  <UAVariable NodeId="ns=1;s=Types/BrakeType.IdentifiedInertia.EngineeringUnits" BrowseName="EngineeringUnits" ParentNodeId="ns=1;s=Types/BrakeType.IdentifiedInertia" DataType="EUInformation">
    <DisplayName>EngineeringUnits</DisplayName>
    <Description>The value's unit.</Description>
    <References>
      <Reference ReferenceType="HasProperty" IsForward="false">ns=1;s=Types/BrakeType.IdentifiedInertia</Reference>
      <Reference ReferenceType="HasTypeDefinition">i=68</Reference>
      <Reference ReferenceType="HasModellingRule">i=78</Reference>
    </References>
    <Value>
      <uax:ExtensionObject>
        <uax:TypeId>
          <uax:Identifier>i=888</uax:Identifier>
        </uax:TypeId>
        <uax:Body>
          <uax:EUInformation>
            <uax:NamespaceUri>http://www.opcfoundation.org/UA/units/un/cefact</uax:NamespaceUri>
            <uax:UnitId>4338482</uax:UnitId>
            <uax:DisplayName>
              <uax:Text>kg·m²</uax:Text>
            </uax:DisplayName>
            <uax:Description>
              <uax:Text>kilogram metre squared</uax:Text>
            </uax:Description>
          </uax:EUInformation>
        </uax:Body>
      </uax:ExtensionObject>
    </Value>
  </UAVariable>
  <UAVariable NodeId="ns=1;s=Types/BrakeType.LastProofTorque" BrowseName="1:LastProofTorque" ParentNodeId="ns=1;s=Types/BrakeType" DataType="Double">
    <DisplayName>LastProofTorque</DisplayName>
    <Description>The torque that the brake held in its last test.</Description>
    <References>
      <Reference ReferenceType="HasComponent" IsForward="false">ns=1;s=Types/BrakeType</Reference>
      <Reference ReferenceType="HasTypeDefinition">i=17497</Reference>
      <Reference ReferenceType="HasModellingRule">i=78</Reference>
      <Reference ReferenceType="HasProperty">ns=1;s=Types/BrakeType.LastProofTorque.EngineeringUnits</Reference>
    </References>
  </UAVariable>
  <UAVariable NodeId="ns=1;s=Types/BrakeType.LastProofTorque.EngineeringUnits" BrowseName="EngineeringUnits" ParentNodeId="ns=1;s=Types/BrakeType.LastProofTorque" DataType="EUInformation">
    <DisplayName>EngineeringUnits</DisplayName>
    <Description>The value's unit.</Description>
    <References>
      <Reference ReferenceType="HasProperty" IsForward="false">ns=1;s=Types/BrakeType.LastProofTorque</Reference>
      <Reference ReferenceType="HasTypeDefinition">i=68</Reference>
      <Reference ReferenceType="HasModellingRule">i=78</Reference>
    </References>
    <Value>
      <uax:ExtensionObject>
        <uax:TypeId>
          <uax:Identifier>i=888</uax:Identifier>
        </uax:TypeId>
        <uax:Body>
          <uax:EUInformation>
            <uax:NamespaceUri>http://www.opcfoundation.org/UA/units/un/cefact</uax:NamespaceUri>
            <uax:UnitId>20053</uax:UnitId>
            <uax:DisplayName>
              <uax:Text>N·m</uax:Text>
            </uax:DisplayName>
            <uax:Description>
              <uax:Text>newton metre</uax:Text>
            </uax:Description>
          </uax:EUInformation>
        </uax:Body>
      </uax:ExtensionObject>
    </Value>
  </UAVariable>
  <UAVariable NodeId="ns=1;s=Types/BrakeType.LastProofDate" BrowseName="1:LastProofDate" ParentNodeId="ns=1;s=Types/BrakeType" DataType="String">
    <DisplayName>LastProofDate</DisplayName>
    <Description>The day of the last brake test.</Description>
    <References>
      <Reference ReferenceType="HasComponent" IsForward="false">ns=1;s=Types/BrakeType</Reference>
      <Reference ReferenceType="HasTypeDefinition">i=63</Reference>
      <Reference ReferenceType="HasModellingRule">i=78</Reference>
    </References>
  </UAVariable>
  <UAVariable NodeId="ns=1;s=Types/BrakeType.LastProofFrom" BrowseName="1:LastProofFrom" ParentNodeId="ns=1;s=Types/BrakeType" DataType="String">
    <DisplayName>LastProofFrom</DisplayName>
    <Description>Where the last brake test comes from: motor_torque or service_record.</Description>
    <References>
      <Reference ReferenceType="HasComponent" IsForward="false">ns=1;s=Types/BrakeType</Reference>
      <Reference ReferenceType="HasTypeDefinition">i=63</Reference>
      <Reference ReferenceType="HasModellingRule">i=78</Reference>
    </References>
  </UAVariable>
  <UAVariable NodeId="ns=1;s=Types/BrakeType.HeldOperations" BrowseName="1:HeldOperations" ParentNodeId="ns=1;s=Types/BrakeType" DataType="Int64">
    <DisplayName>HeldOperations</DisplayName>
    <Description>Operations that the PLC counted, and that wait to be accepted or rejected.</Description>
    <References>
      <Reference ReferenceType="HasComponent" IsForward="false">ns=1;s=Types/BrakeType</Reference>
      <Reference ReferenceType="HasTypeDefinition">i=63</Reference>
      <Reference ReferenceType="HasModellingRule">i=78</Reference>
    </References>
  </UAVariable>
  <UAObject NodeId="ns=1;s=Types/BrakeType.Nameplate" BrowseName="1:Nameplate" ParentNodeId="ns=1;s=Types/BrakeType">
    <DisplayName>Nameplate</DisplayName>
    <Description>The maker's figures, as the configuration completes or overrides them.</Description>
    <References>
      <Reference ReferenceType="HasComponent" IsForward="false">ns=1;s=Types/BrakeType</Reference>
      <Reference ReferenceType="HasTypeDefinition">i=61</Reference>
      <Reference ReferenceType="HasModellingRule">i=78</Reference>
      <Reference ReferenceType="HasComponent">ns=1;s=Types/BrakeType.Nameplate.Model</Reference>
      <Reference ReferenceType="HasComponent">ns=1;s=Types/BrakeType.Nameplate.Manufacturer</Reference>
      <Reference ReferenceType="HasComponent">ns=1;s=Types/BrakeType.Nameplate.Description</Reference>
      <Reference ReferenceType="HasComponent">ns=1;s=Types/BrakeType.Nameplate.Kind</Reference>
      <Reference ReferenceType="HasComponent">ns=1;s=Types/BrakeType.Nameplate.Actuation</Reference>
      <Reference ReferenceType="HasComponent">ns=1;s=Types/BrakeType.Nameplate.Use</Reference>
      <Reference ReferenceType="HasComponent">ns=1;s=Types/BrakeType.Nameplate.Torque</Reference>
      <Reference ReferenceType="HasComponent">ns=1;s=Types/BrakeType.Nameplate.Inertia</Reference>
      <Reference ReferenceType="HasComponent">ns=1;s=Types/BrakeType.Nameplate.MaxSpeed</Reference>
      <Reference ReferenceType="HasComponent">ns=1;s=Types/BrakeType.Nameplate.CoilVoltage</Reference>
      <Reference ReferenceType="HasComponent">ns=1;s=Types/BrakeType.Nameplate.CoilCurrent</Reference>
      <Reference ReferenceType="HasComponent">ns=1;s=Types/BrakeType.Nameplate.AllowableEnergy</Reference>
      <Reference ReferenceType="HasComponent">ns=1;s=Types/BrakeType.Nameplate.AllowablePower</Reference>
      <Reference ReferenceType="HasComponent">ns=1;s=Types/BrakeType.Nameplate.TotalEnergy</Reference>
    </References>
  </UAObject>
  <UAVariable NodeId="ns=1;s=Types/BrakeType.Nameplate.Model" BrowseName="1:Model" ParentNodeId="ns=1;s=Types/BrakeType.Nameplate" DataType="String">
    <DisplayName>Model</DisplayName>
    <Description>The maker's order code.</Description>
    <References>
      <Reference ReferenceType="HasComponent" IsForward="false">ns=1;s=Types/BrakeType.Nameplate</Reference>
      <Reference ReferenceType="HasTypeDefinition">i=63</Reference>
      <Reference ReferenceType="HasModellingRule">i=78</Reference>
    </References>
  </UAVariable>
  <UAVariable NodeId="ns=1;s=Types/BrakeType.Nameplate.Manufacturer" BrowseName="1:Manufacturer" ParentNodeId="ns=1;s=Types/BrakeType.Nameplate" DataType="String">
    <DisplayName>Manufacturer</DisplayName>
    <Description>Who made it.</Description>
    <References>
      <Reference ReferenceType="HasComponent" IsForward="false">ns=1;s=Types/BrakeType.Nameplate</Reference>
      <Reference ReferenceType="HasTypeDefinition">i=63</Reference>
      <Reference ReferenceType="HasModellingRule">i=78</Reference>
    </References>
  </UAVariable>
  <UAVariable NodeId="ns=1;s=Types/BrakeType.Nameplate.Description" BrowseName="1:Description" ParentNodeId="ns=1;s=Types/BrakeType.Nameplate" DataType="String">
    <DisplayName>Description</DisplayName>
    <Description>What the configuration says of it.</Description>
    <References>
      <Reference ReferenceType="HasComponent" IsForward="false">ns=1;s=Types/BrakeType.Nameplate</Reference>
      <Reference ReferenceType="HasTypeDefinition">i=63</Reference>
      <Reference ReferenceType="HasModellingRule">i=78</Reference>
    </References>
  </UAVariable>
  <UAVariable NodeId="ns=1;s=Types/BrakeType.Nameplate.Kind" BrowseName="1:Kind" ParentNodeId="ns=1;s=Types/BrakeType.Nameplate" DataType="String">
    <DisplayName>Kind</DisplayName>
    <Description>brake, clutch or tooth_clutch.</Description>
    <References>
      <Reference ReferenceType="HasComponent" IsForward="false">ns=1;s=Types/BrakeType.Nameplate</Reference>
      <Reference ReferenceType="HasTypeDefinition">i=63</Reference>
      <Reference ReferenceType="HasModellingRule">i=78</Reference>
    </References>
  </UAVariable>
  <UAVariable NodeId="ns=1;s=Types/BrakeType.Nameplate.Actuation" BrowseName="1:Actuation" ParentNodeId="ns=1;s=Types/BrakeType.Nameplate" DataType="String">
    <DisplayName>Actuation</DisplayName>
    <Description>What closes it: spring or power_on.</Description>
    <References>
      <Reference ReferenceType="HasComponent" IsForward="false">ns=1;s=Types/BrakeType.Nameplate</Reference>
      <Reference ReferenceType="HasTypeDefinition">i=63</Reference>
      <Reference ReferenceType="HasModellingRule">i=78</Reference>
    </References>
  </UAVariable>
  <UAVariable NodeId="ns=1;s=Types/BrakeType.Nameplate.Use" BrowseName="1:Use" ParentNodeId="ns=1;s=Types/BrakeType.Nameplate" DataType="String">
    <DisplayName>Use</DisplayName>
    <Description>What it is made for: braking, holding or both.</Description>
    <References>
      <Reference ReferenceType="HasComponent" IsForward="false">ns=1;s=Types/BrakeType.Nameplate</Reference>
      <Reference ReferenceType="HasTypeDefinition">i=63</Reference>
      <Reference ReferenceType="HasModellingRule">i=78</Reference>
    </References>
  </UAVariable>
  <UAVariable NodeId="ns=1;s=Types/BrakeType.Nameplate.Torque" BrowseName="1:Torque" ParentNodeId="ns=1;s=Types/BrakeType.Nameplate" DataType="Double">
    <DisplayName>Torque</DisplayName>
    <Description>The rated torque T, less any notches.</Description>
    <References>
      <Reference ReferenceType="HasComponent" IsForward="false">ns=1;s=Types/BrakeType.Nameplate</Reference>
      <Reference ReferenceType="HasTypeDefinition">i=17497</Reference>
      <Reference ReferenceType="HasModellingRule">i=78</Reference>
      <Reference ReferenceType="HasProperty">ns=1;s=Types/BrakeType.Nameplate.Torque.EngineeringUnits</Reference>
    </References>
  </UAVariable>
  <UAVariable NodeId="ns=1;s=Types/BrakeType.Nameplate.Torque.EngineeringUnits" BrowseName="EngineeringUnits" ParentNodeId="ns=1;s=Types/BrakeType.Nameplate.Torque" DataType="EUInformation">
    <DisplayName>EngineeringUnits</DisplayName>
    <Description>The value's unit.</Description>
    <References>
      <Reference ReferenceType="HasProperty" IsForward="false">ns=1;s=Types/BrakeType.Nameplate.Torque</Reference>
      <Reference ReferenceType="HasTypeDefinition">i=68</Reference>
      <Reference ReferenceType="HasModellingRule">i=78</Reference>
    </References>
    <Value>
      <uax:ExtensionObject>
        <uax:TypeId>
          <uax:Identifier>i=888</uax:Identifier>
        </uax:TypeId>
        <uax:Body>
          <uax:EUInformation>
            <uax:NamespaceUri>http://www.opcfoundation.org/UA/units/un/cefact</uax:NamespaceUri>
            <uax:UnitId>20053</uax:UnitId>
            <uax:DisplayName>
              <uax:Text>N·m</uax:Text>
            </uax:DisplayName>
            <uax:Description>
              <uax:Text>newton metre</uax:Text>
            </uax:Description>
          </uax:EUInformation>
        </uax:Body>
      </uax:ExtensionObject>
    </Value>
  </UAVariable>
  <UAVariable NodeId="ns=1;s=Types/BrakeType.Nameplate.Inertia" BrowseName="1:Inertia" ParentNodeId="ns=1;s=Types/BrakeType.Nameplate" DataType="Double">
    <DisplayName>Inertia</DisplayName>
    <Description>The load's inertia plus its own.</Description>
    <References>
      <Reference ReferenceType="HasComponent" IsForward="false">ns=1;s=Types/BrakeType.Nameplate</Reference>
      <Reference ReferenceType="HasTypeDefinition">i=17497</Reference>
      <Reference ReferenceType="HasModellingRule">i=78</Reference>
      <Reference ReferenceType="HasProperty">ns=1;s=Types/BrakeType.Nameplate.Inertia.EngineeringUnits</Reference>
    </References>
  </UAVariable>
  <UAVariable NodeId="ns=1;s=Types/BrakeType.Nameplate.Inertia.EngineeringUnits" BrowseName="EngineeringUnits" ParentNodeId="ns=1;s=Types/BrakeType.Nameplate.Inertia" DataType="EUInformation">
    <DisplayName>EngineeringUnits</DisplayName>
    <Description>The value's unit.</Description>
    <References>
      <Reference ReferenceType="HasProperty" IsForward="false">ns=1;s=Types/BrakeType.Nameplate.Inertia</Reference>
      <Reference ReferenceType="HasTypeDefinition">i=68</Reference>
      <Reference ReferenceType="HasModellingRule">i=78</Reference>
    </References>
    <Value>
      <uax:ExtensionObject>
        <uax:TypeId>
          <uax:Identifier>i=888</uax:Identifier>
        </uax:TypeId>
        <uax:Body>
          <uax:EUInformation>
            <uax:NamespaceUri>http://www.opcfoundation.org/UA/units/un/cefact</uax:NamespaceUri>
            <uax:UnitId>4338482</uax:UnitId>
            <uax:DisplayName>
              <uax:Text>kg·m²</uax:Text>
            </uax:DisplayName>
            <uax:Description>
              <uax:Text>kilogram metre squared</uax:Text>
            </uax:Description>
          </uax:EUInformation>
        </uax:Body>
      </uax:ExtensionObject>
    </Value>
  </UAVariable>
  <UAVariable NodeId="ns=1;s=Types/BrakeType.Nameplate.MaxSpeed" BrowseName="1:MaxSpeed" ParentNodeId="ns=1;s=Types/BrakeType.Nameplate" DataType="Double">
    <DisplayName>MaxSpeed</DisplayName>
    <Description>The highest speed allowed.</Description>
    <References>
      <Reference ReferenceType="HasComponent" IsForward="false">ns=1;s=Types/BrakeType.Nameplate</Reference>
      <Reference ReferenceType="HasTypeDefinition">i=17497</Reference>
      <Reference ReferenceType="HasModellingRule">i=78</Reference>
      <Reference ReferenceType="HasProperty">ns=1;s=Types/BrakeType.Nameplate.MaxSpeed.EngineeringUnits</Reference>
    </References>
  </UAVariable>
  <UAVariable NodeId="ns=1;s=Types/BrakeType.Nameplate.MaxSpeed.EngineeringUnits" BrowseName="EngineeringUnits" ParentNodeId="ns=1;s=Types/BrakeType.Nameplate.MaxSpeed" DataType="EUInformation">
    <DisplayName>EngineeringUnits</DisplayName>
    <Description>The value's unit.</Description>
    <References>
      <Reference ReferenceType="HasProperty" IsForward="false">ns=1;s=Types/BrakeType.Nameplate.MaxSpeed</Reference>
      <Reference ReferenceType="HasTypeDefinition">i=68</Reference>
      <Reference ReferenceType="HasModellingRule">i=78</Reference>
    </References>
    <Value>
      <uax:ExtensionObject>
        <uax:TypeId>
          <uax:Identifier>i=888</uax:Identifier>
        </uax:TypeId>
        <uax:Body>
          <uax:EUInformation>
            <uax:NamespaceUri>http://www.opcfoundation.org/UA/units/un/cefact</uax:NamespaceUri>
            <uax:UnitId>5394509</uax:UnitId>
            <uax:DisplayName>
              <uax:Text>rpm</uax:Text>
            </uax:DisplayName>
            <uax:Description>
              <uax:Text>revolutions per minute</uax:Text>
            </uax:Description>
          </uax:EUInformation>
        </uax:Body>
      </uax:ExtensionObject>
    </Value>
  </UAVariable>
  <UAVariable NodeId="ns=1;s=Types/BrakeType.Nameplate.CoilVoltage" BrowseName="1:CoilVoltage" ParentNodeId="ns=1;s=Types/BrakeType.Nameplate" DataType="Double">
    <DisplayName>CoilVoltage</DisplayName>
    <Description>The coil's rated voltage.</Description>
    <References>
      <Reference ReferenceType="HasComponent" IsForward="false">ns=1;s=Types/BrakeType.Nameplate</Reference>
      <Reference ReferenceType="HasTypeDefinition">i=17497</Reference>
      <Reference ReferenceType="HasModellingRule">i=78</Reference>
      <Reference ReferenceType="HasProperty">ns=1;s=Types/BrakeType.Nameplate.CoilVoltage.EngineeringUnits</Reference>
    </References>
  </UAVariable>
  <UAVariable NodeId="ns=1;s=Types/BrakeType.Nameplate.CoilVoltage.EngineeringUnits" BrowseName="EngineeringUnits" ParentNodeId="ns=1;s=Types/BrakeType.Nameplate.CoilVoltage" DataType="EUInformation">
    <DisplayName>EngineeringUnits</DisplayName>
    <Description>The value's unit.</Description>
    <References>
      <Reference ReferenceType="HasProperty" IsForward="false">ns=1;s=Types/BrakeType.Nameplate.CoilVoltage</Reference>
      <Reference ReferenceType="HasTypeDefinition">i=68</Reference>
      <Reference ReferenceType="HasModellingRule">i=78</Reference>
    </References>
    <Value>
      <uax:ExtensionObject>
        <uax:TypeId>
          <uax:Identifier>i=888</uax:Identifier>
        </uax:TypeId>
        <uax:Body>
          <uax:EUInformation>
            <uax:NamespaceUri>http://www.opcfoundation.org/UA/units/un/cefact</uax:NamespaceUri>
            <uax:UnitId>5655636</uax:UnitId>
            <uax:DisplayName>
              <uax:Text>V</uax:Text>
            </uax:DisplayName>
            <uax:Description>
              <uax:Text>volt</uax:Text>
            </uax:Description>
          </uax:EUInformation>
        </uax:Body>
      </uax:ExtensionObject>
    </Value>
  </UAVariable>
  <UAVariable NodeId="ns=1;s=Types/BrakeType.Nameplate.CoilCurrent" BrowseName="1:CoilCurrent" ParentNodeId="ns=1;s=Types/BrakeType.Nameplate" DataType="Double">
    <DisplayName>CoilCurrent</DisplayName>
    <Description>The cold coil's rated current.</Description>
    <References>
      <Reference ReferenceType="HasComponent" IsForward="false">ns=1;s=Types/BrakeType.Nameplate</Reference>
      <Reference ReferenceType="HasTypeDefinition">i=17497</Reference>
      <Reference ReferenceType="HasModellingRule">i=78</Reference>
      <Reference ReferenceType="HasProperty">ns=1;s=Types/BrakeType.Nameplate.CoilCurrent.EngineeringUnits</Reference>
    </References>
  </UAVariable>
  <UAVariable NodeId="ns=1;s=Types/BrakeType.Nameplate.CoilCurrent.EngineeringUnits" BrowseName="EngineeringUnits" ParentNodeId="ns=1;s=Types/BrakeType.Nameplate.CoilCurrent" DataType="EUInformation">
    <DisplayName>EngineeringUnits</DisplayName>
    <Description>The value's unit.</Description>
    <References>
      <Reference ReferenceType="HasProperty" IsForward="false">ns=1;s=Types/BrakeType.Nameplate.CoilCurrent</Reference>
      <Reference ReferenceType="HasTypeDefinition">i=68</Reference>
      <Reference ReferenceType="HasModellingRule">i=78</Reference>
    </References>
    <Value>
      <uax:ExtensionObject>
        <uax:TypeId>
          <uax:Identifier>i=888</uax:Identifier>
        </uax:TypeId>
        <uax:Body>
          <uax:EUInformation>
            <uax:NamespaceUri>http://www.opcfoundation.org/UA/units/un/cefact</uax:NamespaceUri>
            <uax:UnitId>4279632</uax:UnitId>
            <uax:DisplayName>
              <uax:Text>A</uax:Text>
            </uax:DisplayName>
            <uax:Description>
              <uax:Text>ampere</uax:Text>
            </uax:Description>
          </uax:EUInformation>
        </uax:Body>
      </uax:ExtensionObject>
    </Value>
  </UAVariable>
  <UAVariable NodeId="ns=1;s=Types/BrakeType.Nameplate.AllowableEnergy" BrowseName="1:AllowableEnergy" ParentNodeId="ns=1;s=Types/BrakeType.Nameplate" DataType="Double">
    <DisplayName>AllowableEnergy</DisplayName>
    <Description>E_bal: the most for one stop.</Description>
    <References>
      <Reference ReferenceType="HasComponent" IsForward="false">ns=1;s=Types/BrakeType.Nameplate</Reference>
      <Reference ReferenceType="HasTypeDefinition">i=17497</Reference>
      <Reference ReferenceType="HasModellingRule">i=78</Reference>
      <Reference ReferenceType="HasProperty">ns=1;s=Types/BrakeType.Nameplate.AllowableEnergy.EngineeringUnits</Reference>
    </References>
  </UAVariable>
  <UAVariable NodeId="ns=1;s=Types/BrakeType.Nameplate.AllowableEnergy.EngineeringUnits" BrowseName="EngineeringUnits" ParentNodeId="ns=1;s=Types/BrakeType.Nameplate.AllowableEnergy" DataType="EUInformation">
    <DisplayName>EngineeringUnits</DisplayName>
    <Description>The value's unit.</Description>
    <References>
      <Reference ReferenceType="HasProperty" IsForward="false">ns=1;s=Types/BrakeType.Nameplate.AllowableEnergy</Reference>
      <Reference ReferenceType="HasTypeDefinition">i=68</Reference>
      <Reference ReferenceType="HasModellingRule">i=78</Reference>
    </References>
    <Value>
      <uax:ExtensionObject>
        <uax:TypeId>
          <uax:Identifier>i=888</uax:Identifier>
        </uax:TypeId>
        <uax:Body>
          <uax:EUInformation>
            <uax:NamespaceUri>http://www.opcfoundation.org/UA/units/un/cefact</uax:NamespaceUri>
            <uax:UnitId>4869973</uax:UnitId>
            <uax:DisplayName>
              <uax:Text>J</uax:Text>
            </uax:DisplayName>
            <uax:Description>
              <uax:Text>joule</uax:Text>
            </uax:Description>
          </uax:EUInformation>
        </uax:Body>
      </uax:ExtensionObject>
    </Value>
  </UAVariable>
  <UAVariable NodeId="ns=1;s=Types/BrakeType.Nameplate.AllowablePower" BrowseName="1:AllowablePower" ParentNodeId="ns=1;s=Types/BrakeType.Nameplate" DataType="Double">
    <DisplayName>AllowablePower</DisplayName>
    <Description>P_bal: the most friction power on average.</Description>
    <References>
      <Reference ReferenceType="HasComponent" IsForward="false">ns=1;s=Types/BrakeType.Nameplate</Reference>
      <Reference ReferenceType="HasTypeDefinition">i=17497</Reference>
      <Reference ReferenceType="HasModellingRule">i=78</Reference>
      <Reference ReferenceType="HasProperty">ns=1;s=Types/BrakeType.Nameplate.AllowablePower.EngineeringUnits</Reference>
    </References>
  </UAVariable>
  <UAVariable NodeId="ns=1;s=Types/BrakeType.Nameplate.AllowablePower.EngineeringUnits" BrowseName="EngineeringUnits" ParentNodeId="ns=1;s=Types/BrakeType.Nameplate.AllowablePower" DataType="EUInformation">
    <DisplayName>EngineeringUnits</DisplayName>
    <Description>The value's unit.</Description>
    <References>
      <Reference ReferenceType="HasProperty" IsForward="false">ns=1;s=Types/BrakeType.Nameplate.AllowablePower</Reference>
      <Reference ReferenceType="HasTypeDefinition">i=68</Reference>
      <Reference ReferenceType="HasModellingRule">i=78</Reference>
    </References>
    <Value>
      <uax:ExtensionObject>
        <uax:TypeId>
          <uax:Identifier>i=888</uax:Identifier>
        </uax:TypeId>
        <uax:Body>
          <uax:EUInformation>
            <uax:NamespaceUri>http://www.opcfoundation.org/UA/units/un/cefact</uax:NamespaceUri>
            <uax:UnitId>5723220</uax:UnitId>
            <uax:DisplayName>
              <uax:Text>W</uax:Text>
            </uax:DisplayName>
            <uax:Description>
              <uax:Text>watt</uax:Text>
            </uax:Description>
          </uax:EUInformation>
        </uax:Body>
      </uax:ExtensionObject>
    </Value>
  </UAVariable>
  <UAVariable NodeId="ns=1;s=Types/BrakeType.Nameplate.TotalEnergy" BrowseName="1:TotalEnergy" ParentNodeId="ns=1;s=Types/BrakeType.Nameplate" DataType="Double">
    <DisplayName>TotalEnergy</DisplayName>
    <Description>E_T: the friction energy from one replacement or adjustment to the next.</Description>
    <References>
      <Reference ReferenceType="HasComponent" IsForward="false">ns=1;s=Types/BrakeType.Nameplate</Reference>
      <Reference ReferenceType="HasTypeDefinition">i=17497</Reference>
      <Reference ReferenceType="HasModellingRule">i=78</Reference>
      <Reference ReferenceType="HasProperty">ns=1;s=Types/BrakeType.Nameplate.TotalEnergy.EngineeringUnits</Reference>
    </References>
  </UAVariable>
  <UAVariable NodeId="ns=1;s=Types/BrakeType.Nameplate.TotalEnergy.EngineeringUnits" BrowseName="EngineeringUnits" ParentNodeId="ns=1;s=Types/BrakeType.Nameplate.TotalEnergy" DataType="EUInformation">
    <DisplayName>EngineeringUnits</DisplayName>
    <Description>The value's unit.</Description>
    <References>
      <Reference ReferenceType="HasProperty" IsForward="false">ns=1;s=Types/BrakeType.Nameplate.TotalEnergy</Reference>
      <Reference ReferenceType="HasTypeDefinition">i=68</Reference>
      <Reference ReferenceType="HasModellingRule">i=78</Reference>
    </References>
    <Value>
      <uax:ExtensionObject>
        <uax:TypeId>
          <uax:Identifier>i=888</uax:Identifier>
        </uax:TypeId>
        <uax:Body>
          <uax:EUInformation>
            <uax:NamespaceUri>http://www.opcfoundation.org/UA/units/un/cefact</uax:NamespaceUri>
            <uax:UnitId>4869973</uax:UnitId>
            <uax:DisplayName>
              <uax:Text>J</uax:Text>
            </uax:DisplayName>
            <uax:Description>
              <uax:Text>joule</uax:Text>
            </uax:Description>
          </uax:EUInformation>
        </uax:Body>
      </uax:ExtensionObject>
    </Value>
  </UAVariable>
  <UAObject NodeId="ns=1;s=Types/BrakeType.Signals" BrowseName="1:Signals" ParentNodeId="ns=1;s=Types/BrakeType">
    <DisplayName>Signals</DisplayName>
    <Description>The latest reading of each signal.</Description>
    <References>
      <Reference ReferenceType="HasComponent" IsForward="false">ns=1;s=Types/BrakeType</Reference>
      <Reference ReferenceType="HasTypeDefinition">i=61</Reference>
      <Reference ReferenceType="HasModellingRule">i=78</Reference>
      <Reference ReferenceType="HasComponent">ns=1;s=Types/BrakeType.Signals.CoilCurrent</Reference>
      <Reference ReferenceType="HasComponent">ns=1;s=Types/BrakeType.Signals.Speed</Reference>
      <Reference ReferenceType="HasComponent">ns=1;s=Types/BrakeType.Signals.Command</Reference>
      <Reference ReferenceType="HasComponent">ns=1;s=Types/BrakeType.Signals.Switch</Reference>
      <Reference ReferenceType="HasComponent">ns=1;s=Types/BrakeType.Signals.Moving</Reference>
      <Reference ReferenceType="HasComponent">ns=1;s=Types/BrakeType.Signals.WearSwitch</Reference>
      <Reference ReferenceType="HasComponent">ns=1;s=Types/BrakeType.Signals.Counter</Reference>
      <Reference ReferenceType="HasComponent">ns=1;s=Types/BrakeType.Signals.CoilVoltage</Reference>
      <Reference ReferenceType="HasComponent">ns=1;s=Types/BrakeType.Signals.Ambient</Reference>
      <Reference ReferenceType="HasComponent">ns=1;s=Types/BrakeType.Signals.Heartbeat</Reference>
      <Reference ReferenceType="HasComponent">ns=1;s=Types/BrakeType.Signals.Reverse</Reference>
      <Reference ReferenceType="HasComponent">ns=1;s=Types/BrakeType.Signals.MotorTorque</Reference>
      <Reference ReferenceType="HasComponent">ns=1;s=Types/BrakeType.Signals.LoadTorque</Reference>
      <Reference ReferenceType="HasComponent">ns=1;s=Types/BrakeType.Signals.AirGap</Reference>
    </References>
  </UAObject>
  <UAVariable NodeId="ns=1;s=Types/BrakeType.Signals.CoilCurrent" BrowseName="1:CoilCurrent" ParentNodeId="ns=1;s=Types/BrakeType.Signals" DataType="Double">
    <DisplayName>CoilCurrent</DisplayName>
    <Description>The current through the coil.</Description>
    <References>
      <Reference ReferenceType="HasComponent" IsForward="false">ns=1;s=Types/BrakeType.Signals</Reference>
      <Reference ReferenceType="HasTypeDefinition">i=2368</Reference>
      <Reference ReferenceType="HasModellingRule">i=78</Reference>
      <Reference ReferenceType="HasProperty">ns=1;s=Types/BrakeType.Signals.CoilCurrent.EngineeringUnits</Reference>
      <Reference ReferenceType="HasProperty">ns=1;s=Types/BrakeType.Signals.CoilCurrent.EURange</Reference>
    </References>
  </UAVariable>
  <UAVariable NodeId="ns=1;s=Types/BrakeType.Signals.CoilCurrent.EngineeringUnits" BrowseName="EngineeringUnits" ParentNodeId="ns=1;s=Types/BrakeType.Signals.CoilCurrent" DataType="EUInformation">
    <DisplayName>EngineeringUnits</DisplayName>
    <Description>The value's unit.</Description>
    <References>
      <Reference ReferenceType="HasProperty" IsForward="false">ns=1;s=Types/BrakeType.Signals.CoilCurrent</Reference>
      <Reference ReferenceType="HasTypeDefinition">i=68</Reference>
      <Reference ReferenceType="HasModellingRule">i=78</Reference>
    </References>
    <Value>
      <uax:ExtensionObject>
        <uax:TypeId>
          <uax:Identifier>i=888</uax:Identifier>
        </uax:TypeId>
        <uax:Body>
          <uax:EUInformation>
            <uax:NamespaceUri>http://www.opcfoundation.org/UA/units/un/cefact</uax:NamespaceUri>
            <uax:UnitId>4279632</uax:UnitId>
            <uax:DisplayName>
              <uax:Text>A</uax:Text>
            </uax:DisplayName>
            <uax:Description>
              <uax:Text>ampere</uax:Text>
            </uax:Description>
          </uax:EUInformation>
        </uax:Body>
      </uax:ExtensionObject>
    </Value>
  </UAVariable>
  <UAVariable NodeId="ns=1;s=Types/BrakeType.Signals.CoilCurrent.EURange" BrowseName="EURange" ParentNodeId="ns=1;s=Types/BrakeType.Signals.CoilCurrent" DataType="Range">
    <DisplayName>EURange</DisplayName>
    <Description>This brake's range in normal operation.</Description>
    <References>
      <Reference ReferenceType="HasProperty" IsForward="false">ns=1;s=Types/BrakeType.Signals.CoilCurrent</Reference>
      <Reference ReferenceType="HasTypeDefinition">i=68</Reference>
      <Reference ReferenceType="HasModellingRule">i=78</Reference>
    </References>
  </UAVariable>
  <UAVariable NodeId="ns=1;s=Types/BrakeType.Signals.Speed" BrowseName="1:Speed" ParentNodeId="ns=1;s=Types/BrakeType.Signals" DataType="Double">
    <DisplayName>Speed</DisplayName>
    <Description>The speed of the brake's shaft; for a clutch, the slip speed.</Description>
    <References>
      <Reference ReferenceType="HasComponent" IsForward="false">ns=1;s=Types/BrakeType.Signals</Reference>
      <Reference ReferenceType="HasTypeDefinition">i=2368</Reference>
      <Reference ReferenceType="HasModellingRule">i=78</Reference>
      <Reference ReferenceType="HasProperty">ns=1;s=Types/BrakeType.Signals.Speed.EngineeringUnits</Reference>
      <Reference ReferenceType="HasProperty">ns=1;s=Types/BrakeType.Signals.Speed.EURange</Reference>
    </References>
  </UAVariable>
  <UAVariable NodeId="ns=1;s=Types/BrakeType.Signals.Speed.EngineeringUnits" BrowseName="EngineeringUnits" ParentNodeId="ns=1;s=Types/BrakeType.Signals.Speed" DataType="EUInformation">
    <DisplayName>EngineeringUnits</DisplayName>
    <Description>The value's unit.</Description>
    <References>
      <Reference ReferenceType="HasProperty" IsForward="false">ns=1;s=Types/BrakeType.Signals.Speed</Reference>
      <Reference ReferenceType="HasTypeDefinition">i=68</Reference>
      <Reference ReferenceType="HasModellingRule">i=78</Reference>
    </References>
    <Value>
      <uax:ExtensionObject>
        <uax:TypeId>
          <uax:Identifier>i=888</uax:Identifier>
        </uax:TypeId>
        <uax:Body>
          <uax:EUInformation>
            <uax:NamespaceUri>http://www.opcfoundation.org/UA/units/un/cefact</uax:NamespaceUri>
            <uax:UnitId>5394509</uax:UnitId>
            <uax:DisplayName>
              <uax:Text>rpm</uax:Text>
            </uax:DisplayName>
            <uax:Description>
              <uax:Text>revolutions per minute</uax:Text>
            </uax:Description>
          </uax:EUInformation>
        </uax:Body>
      </uax:ExtensionObject>
    </Value>
  </UAVariable>
  <UAVariable NodeId="ns=1;s=Types/BrakeType.Signals.Speed.EURange" BrowseName="EURange" ParentNodeId="ns=1;s=Types/BrakeType.Signals.Speed" DataType="Range">
    <DisplayName>EURange</DisplayName>
    <Description>This brake's range in normal operation.</Description>
    <References>
      <Reference ReferenceType="HasProperty" IsForward="false">ns=1;s=Types/BrakeType.Signals.Speed</Reference>
      <Reference ReferenceType="HasTypeDefinition">i=68</Reference>
      <Reference ReferenceType="HasModellingRule">i=78</Reference>
    </References>
  </UAVariable>
  <UAVariable NodeId="ns=1;s=Types/BrakeType.Signals.Command" BrowseName="1:Command" ParentNodeId="ns=1;s=Types/BrakeType.Signals" DataType="Boolean">
    <DisplayName>Command</DisplayName>
    <Description>The coil is told to be on.</Description>
    <References>
      <Reference ReferenceType="HasComponent" IsForward="false">ns=1;s=Types/BrakeType.Signals</Reference>
      <Reference ReferenceType="HasTypeDefinition">i=63</Reference>
      <Reference ReferenceType="HasModellingRule">i=78</Reference>
    </References>
  </UAVariable>
  <UAVariable NodeId="ns=1;s=Types/BrakeType.Signals.Switch" BrowseName="1:Switch" ParentNodeId="ns=1;s=Types/BrakeType.Signals" DataType="Boolean">
    <DisplayName>Switch</DisplayName>
    <Description>The micro-switch says that the armature is pulled in.</Description>
    <References>
      <Reference ReferenceType="HasComponent" IsForward="false">ns=1;s=Types/BrakeType.Signals</Reference>
      <Reference ReferenceType="HasTypeDefinition">i=63</Reference>
      <Reference ReferenceType="HasModellingRule">i=78</Reference>
    </References>
  </UAVariable>
  <UAVariable NodeId="ns=1;s=Types/BrakeType.Signals.Moving" BrowseName="1:Moving" ParentNodeId="ns=1;s=Types/BrakeType.Signals" DataType="Boolean">
    <DisplayName>Moving</DisplayName>
    <Description>The shaft is turning.</Description>
    <References>
      <Reference ReferenceType="HasComponent" IsForward="false">ns=1;s=Types/BrakeType.Signals</Reference>
      <Reference ReferenceType="HasTypeDefinition">i=63</Reference>
      <Reference ReferenceType="HasModellingRule">i=78</Reference>
    </References>
  </UAVariable>
  <UAVariable NodeId="ns=1;s=Types/BrakeType.Signals.WearSwitch" BrowseName="1:WearSwitch" ParentNodeId="ns=1;s=Types/BrakeType.Signals" DataType="Boolean">
    <DisplayName>WearSwitch</DisplayName>
    <Description>The wear switch has tripped.</Description>
    <References>
      <Reference ReferenceType="HasComponent" IsForward="false">ns=1;s=Types/BrakeType.Signals</Reference>
      <Reference ReferenceType="HasTypeDefinition">i=63</Reference>
      <Reference ReferenceType="HasModellingRule">i=78</Reference>
    </References>
  </UAVariable>
  <UAVariable NodeId="ns=1;s=Types/BrakeType.Signals.Counter" BrowseName="1:Counter" ParentNodeId="ns=1;s=Types/BrakeType.Signals" DataType="Double">
    <DisplayName>Counter</DisplayName>
    <Description>The PLC's own count of engagements.</Description>
    <References>
      <Reference ReferenceType="HasComponent" IsForward="false">ns=1;s=Types/BrakeType.Signals</Reference>
      <Reference ReferenceType="HasTypeDefinition">i=63</Reference>
      <Reference ReferenceType="HasModellingRule">i=78</Reference>
    </References>
  </UAVariable>
  <UAVariable NodeId="ns=1;s=Types/BrakeType.Signals.CoilVoltage" BrowseName="1:CoilVoltage" ParentNodeId="ns=1;s=Types/BrakeType.Signals" DataType="Double">
    <DisplayName>CoilVoltage</DisplayName>
    <Description>The voltage across the coil.</Description>
    <References>
      <Reference ReferenceType="HasComponent" IsForward="false">ns=1;s=Types/BrakeType.Signals</Reference>
      <Reference ReferenceType="HasTypeDefinition">i=2368</Reference>
      <Reference ReferenceType="HasModellingRule">i=78</Reference>
      <Reference ReferenceType="HasProperty">ns=1;s=Types/BrakeType.Signals.CoilVoltage.EngineeringUnits</Reference>
      <Reference ReferenceType="HasProperty">ns=1;s=Types/BrakeType.Signals.CoilVoltage.EURange</Reference>
    </References>
  </UAVariable>
  <UAVariable NodeId="ns=1;s=Types/BrakeType.Signals.CoilVoltage.EngineeringUnits" BrowseName="EngineeringUnits" ParentNodeId="ns=1;s=Types/BrakeType.Signals.CoilVoltage" DataType="EUInformation">
    <DisplayName>EngineeringUnits</DisplayName>
    <Description>The value's unit.</Description>
    <References>
      <Reference ReferenceType="HasProperty" IsForward="false">ns=1;s=Types/BrakeType.Signals.CoilVoltage</Reference>
      <Reference ReferenceType="HasTypeDefinition">i=68</Reference>
      <Reference ReferenceType="HasModellingRule">i=78</Reference>
    </References>
    <Value>
      <uax:ExtensionObject>
        <uax:TypeId>
          <uax:Identifier>i=888</uax:Identifier>
        </uax:TypeId>
        <uax:Body>
          <uax:EUInformation>
            <uax:NamespaceUri>http://www.opcfoundation.org/UA/units/un/cefact</uax:NamespaceUri>
            <uax:UnitId>5655636</uax:UnitId>
            <uax:DisplayName>
              <uax:Text>V</uax:Text>
            </uax:DisplayName>
            <uax:Description>
              <uax:Text>volt</uax:Text>
            </uax:Description>
          </uax:EUInformation>
        </uax:Body>
      </uax:ExtensionObject>
    </Value>
  </UAVariable>
  <UAVariable NodeId="ns=1;s=Types/BrakeType.Signals.CoilVoltage.EURange" BrowseName="EURange" ParentNodeId="ns=1;s=Types/BrakeType.Signals.CoilVoltage" DataType="Range">
    <DisplayName>EURange</DisplayName>
    <Description>This brake's range in normal operation.</Description>
    <References>
      <Reference ReferenceType="HasProperty" IsForward="false">ns=1;s=Types/BrakeType.Signals.CoilVoltage</Reference>
      <Reference ReferenceType="HasTypeDefinition">i=68</Reference>
      <Reference ReferenceType="HasModellingRule">i=78</Reference>
    </References>
  </UAVariable>
  <UAVariable NodeId="ns=1;s=Types/BrakeType.Signals.Ambient" BrowseName="1:Ambient" ParentNodeId="ns=1;s=Types/BrakeType.Signals" DataType="Double">
    <DisplayName>Ambient</DisplayName>
    <Description>The temperature around the brake.</Description>
    <References>
      <Reference ReferenceType="HasComponent" IsForward="false">ns=1;s=Types/BrakeType.Signals</Reference>
      <Reference ReferenceType="HasTypeDefinition">i=17497</Reference>
      <Reference ReferenceType="HasModellingRule">i=78</Reference>
      <Reference ReferenceType="HasProperty">ns=1;s=Types/BrakeType.Signals.Ambient.EngineeringUnits</Reference>
    </References>
  </UAVariable>
  <UAVariable NodeId="ns=1;s=Types/BrakeType.Signals.Ambient.EngineeringUnits" BrowseName="EngineeringUnits" ParentNodeId="ns=1;s=Types/BrakeType.Signals.Ambient" DataType="EUInformation">
    <DisplayName>EngineeringUnits</DisplayName>
    <Description>The value's unit.</Description>
    <References>
      <Reference ReferenceType="HasProperty" IsForward="false">ns=1;s=Types/BrakeType.Signals.Ambient</Reference>
      <Reference ReferenceType="HasTypeDefinition">i=68</Reference>
      <Reference ReferenceType="HasModellingRule">i=78</Reference>
    </References>
    <Value>
      <uax:ExtensionObject>
        <uax:TypeId>
          <uax:Identifier>i=888</uax:Identifier>
        </uax:TypeId>
        <uax:Body>
          <uax:EUInformation>
            <uax:NamespaceUri>http://www.opcfoundation.org/UA/units/un/cefact</uax:NamespaceUri>
            <uax:UnitId>4408652</uax:UnitId>
            <uax:DisplayName>
              <uax:Text>°C</uax:Text>
            </uax:DisplayName>
            <uax:Description>
              <uax:Text>degree Celsius</uax:Text>
            </uax:Description>
          </uax:EUInformation>
        </uax:Body>
      </uax:ExtensionObject>
    </Value>
  </UAVariable>
  <UAVariable NodeId="ns=1;s=Types/BrakeType.Signals.Heartbeat" BrowseName="1:Heartbeat" ParentNodeId="ns=1;s=Types/BrakeType.Signals" DataType="Double">
    <DisplayName>Heartbeat</DisplayName>
    <Description>Any value that the PLC keeps changing.</Description>
    <References>
      <Reference ReferenceType="HasComponent" IsForward="false">ns=1;s=Types/BrakeType.Signals</Reference>
      <Reference ReferenceType="HasTypeDefinition">i=63</Reference>
      <Reference ReferenceType="HasModellingRule">i=78</Reference>
    </References>
  </UAVariable>
  <UAVariable NodeId="ns=1;s=Types/BrakeType.Signals.Reverse" BrowseName="1:Reverse" ParentNodeId="ns=1;s=Types/BrakeType.Signals" DataType="Boolean">
    <DisplayName>Reverse</DisplayName>
    <Description>The shaft turns in the negative direction: lowering.</Description>
    <References>
      <Reference ReferenceType="HasComponent" IsForward="false">ns=1;s=Types/BrakeType.Signals</Reference>
      <Reference ReferenceType="HasTypeDefinition">i=63</Reference>
      <Reference ReferenceType="HasModellingRule">i=78</Reference>
    </References>
  </UAVariable>
  <UAVariable NodeId="ns=1;s=Types/BrakeType.Signals.MotorTorque" BrowseName="1:MotorTorque" ParentNodeId="ns=1;s=Types/BrakeType.Signals" DataType="Double">
    <DisplayName>MotorTorque</DisplayName>
    <Description>The motor's torque at the brake's shaft, signed like the speed.</Description>
    <References>
      <Reference ReferenceType="HasComponent" IsForward="false">ns=1;s=Types/BrakeType.Signals</Reference>
      <Reference ReferenceType="HasTypeDefinition">i=17497</Reference>
      <Reference ReferenceType="HasModellingRule">i=78</Reference>
      <Reference ReferenceType="HasProperty">ns=1;s=Types/BrakeType.Signals.MotorTorque.EngineeringUnits</Reference>
    </References>
  </UAVariable>
  <UAVariable NodeId="ns=1;s=Types/BrakeType.Signals.MotorTorque.EngineeringUnits" BrowseName="EngineeringUnits" ParentNodeId="ns=1;s=Types/BrakeType.Signals.MotorTorque" DataType="EUInformation">
    <DisplayName>EngineeringUnits</DisplayName>
    <Description>The value's unit.</Description>
    <References>
      <Reference ReferenceType="HasProperty" IsForward="false">ns=1;s=Types/BrakeType.Signals.MotorTorque</Reference>
      <Reference ReferenceType="HasTypeDefinition">i=68</Reference>
      <Reference ReferenceType="HasModellingRule">i=78</Reference>
    </References>
    <Value>
      <uax:ExtensionObject>
        <uax:TypeId>
          <uax:Identifier>i=888</uax:Identifier>
        </uax:TypeId>
        <uax:Body>
          <uax:EUInformation>
            <uax:NamespaceUri>http://www.opcfoundation.org/UA/units/un/cefact</uax:NamespaceUri>
            <uax:UnitId>20053</uax:UnitId>
            <uax:DisplayName>
              <uax:Text>N·m</uax:Text>
            </uax:DisplayName>
            <uax:Description>
              <uax:Text>newton metre</uax:Text>
            </uax:Description>
          </uax:EUInformation>
        </uax:Body>
      </uax:ExtensionObject>
    </Value>
  </UAVariable>
  <UAVariable NodeId="ns=1;s=Types/BrakeType.Signals.LoadTorque" BrowseName="1:LoadTorque" ParentNodeId="ns=1;s=Types/BrakeType.Signals" DataType="Double">
    <DisplayName>LoadTorque</DisplayName>
    <Description>The load's torque at the brake's shaft, as from a load cell.</Description>
    <References>
      <Reference ReferenceType="HasComponent" IsForward="false">ns=1;s=Types/BrakeType.Signals</Reference>
      <Reference ReferenceType="HasTypeDefinition">i=17497</Reference>
      <Reference ReferenceType="HasModellingRule">i=78</Reference>
      <Reference ReferenceType="HasProperty">ns=1;s=Types/BrakeType.Signals.LoadTorque.EngineeringUnits</Reference>
    </References>
  </UAVariable>
  <UAVariable NodeId="ns=1;s=Types/BrakeType.Signals.LoadTorque.EngineeringUnits" BrowseName="EngineeringUnits" ParentNodeId="ns=1;s=Types/BrakeType.Signals.LoadTorque" DataType="EUInformation">
    <DisplayName>EngineeringUnits</DisplayName>
    <Description>The value's unit.</Description>
    <References>
      <Reference ReferenceType="HasProperty" IsForward="false">ns=1;s=Types/BrakeType.Signals.LoadTorque</Reference>
      <Reference ReferenceType="HasTypeDefinition">i=68</Reference>
      <Reference ReferenceType="HasModellingRule">i=78</Reference>
    </References>
    <Value>
      <uax:ExtensionObject>
        <uax:TypeId>
          <uax:Identifier>i=888</uax:Identifier>
        </uax:TypeId>
        <uax:Body>
          <uax:EUInformation>
            <uax:NamespaceUri>http://www.opcfoundation.org/UA/units/un/cefact</uax:NamespaceUri>
            <uax:UnitId>20053</uax:UnitId>
            <uax:DisplayName>
              <uax:Text>N·m</uax:Text>
            </uax:DisplayName>
            <uax:Description>
              <uax:Text>newton metre</uax:Text>
            </uax:Description>
          </uax:EUInformation>
        </uax:Body>
      </uax:ExtensionObject>
    </Value>
  </UAVariable>
  <UAVariable NodeId="ns=1;s=Types/BrakeType.Signals.AirGap" BrowseName="1:AirGap" ParentNodeId="ns=1;s=Types/BrakeType.Signals" DataType="Double">
    <DisplayName>AirGap</DisplayName>
    <Description>The air gap, as a sensor reads it.</Description>
    <References>
      <Reference ReferenceType="HasComponent" IsForward="false">ns=1;s=Types/BrakeType.Signals</Reference>
      <Reference ReferenceType="HasTypeDefinition">i=17497</Reference>
      <Reference ReferenceType="HasModellingRule">i=78</Reference>
      <Reference ReferenceType="HasProperty">ns=1;s=Types/BrakeType.Signals.AirGap.EngineeringUnits</Reference>
    </References>
  </UAVariable>
  <UAVariable NodeId="ns=1;s=Types/BrakeType.Signals.AirGap.EngineeringUnits" BrowseName="EngineeringUnits" ParentNodeId="ns=1;s=Types/BrakeType.Signals.AirGap" DataType="EUInformation">
    <DisplayName>EngineeringUnits</DisplayName>
    <Description>The value's unit.</Description>
    <References>
      <Reference ReferenceType="HasProperty" IsForward="false">ns=1;s=Types/BrakeType.Signals.AirGap</Reference>
      <Reference ReferenceType="HasTypeDefinition">i=68</Reference>
      <Reference ReferenceType="HasModellingRule">i=78</Reference>
    </References>
    <Value>
      <uax:ExtensionObject>
        <uax:TypeId>
          <uax:Identifier>i=888</uax:Identifier>
        </uax:TypeId>
        <uax:Body>
          <uax:EUInformation>
            <uax:NamespaceUri>http://www.opcfoundation.org/UA/units/un/cefact</uax:NamespaceUri>
            <uax:UnitId>5066068</uax:UnitId>
            <uax:DisplayName>
              <uax:Text>mm</uax:Text>
            </uax:DisplayName>
            <uax:Description>
              <uax:Text>millimetre</uax:Text>
            </uax:Description>
          </uax:EUInformation>
        </uax:Body>
      </uax:ExtensionObject>
    </Value>
  </UAVariable>
  <UAObject NodeId="ns=1;s=Types/BrakeType.LastStop" BrowseName="1:LastStop" ParentNodeId="ns=1;s=Types/BrakeType">
    <DisplayName>LastStop</DisplayName>
    <Description>The latest engagement at speed.</Description>
    <References>
      <Reference ReferenceType="HasComponent" IsForward="false">ns=1;s=Types/BrakeType</Reference>
      <Reference ReferenceType="HasTypeDefinition">i=61</Reference>
      <Reference ReferenceType="HasModellingRule">i=78</Reference>
      <Reference ReferenceType="HasComponent">ns=1;s=Types/BrakeType.LastStop.Time</Reference>
      <Reference ReferenceType="HasComponent">ns=1;s=Types/BrakeType.LastStop.Energy</Reference>
      <Reference ReferenceType="HasComponent">ns=1;s=Types/BrakeType.LastStop.Method</Reference>
      <Reference ReferenceType="HasComponent">ns=1;s=Types/BrakeType.LastStop.Estimated</Reference>
      <Reference ReferenceType="HasComponent">ns=1;s=Types/BrakeType.LastStop.Count</Reference>
      <Reference ReferenceType="HasComponent">ns=1;s=Types/BrakeType.LastStop.Speed</Reference>
      <Reference ReferenceType="HasComponent">ns=1;s=Types/BrakeType.LastStop.Torque</Reference>
      <Reference ReferenceType="HasComponent">ns=1;s=Types/BrakeType.LastStop.BrakingTime</Reference>
      <Reference ReferenceType="HasComponent">ns=1;s=Types/BrakeType.LastStop.StoppingAngle</Reference>
      <Reference ReferenceType="HasComponent">ns=1;s=Types/BrakeType.LastStop.EngageTime</Reference>
      <Reference ReferenceType="HasComponent">ns=1;s=Types/BrakeType.LastStop.ReleaseTime</Reference>
      <Reference ReferenceType="HasComponent">ns=1;s=Types/BrakeType.LastStop.TimeResolution</Reference>
      <Reference ReferenceType="HasComponent">ns=1;s=Types/BrakeType.LastStop.EnergyLow</Reference>
      <Reference ReferenceType="HasComponent">ns=1;s=Types/BrakeType.LastStop.EnergyHigh</Reference>
      <Reference ReferenceType="HasComponent">ns=1;s=Types/BrakeType.LastStop.LoadTorque</Reference>
    </References>
  </UAObject>
  <UAVariable NodeId="ns=1;s=Types/BrakeType.LastStop.Time" BrowseName="1:Time" ParentNodeId="ns=1;s=Types/BrakeType.LastStop" DataType="UtcTime">
    <DisplayName>Time</DisplayName>
    <Description>When the stop happened.</Description>
    <References>
      <Reference ReferenceType="HasComponent" IsForward="false">ns=1;s=Types/BrakeType.LastStop</Reference>
      <Reference ReferenceType="HasTypeDefinition">i=63</Reference>
      <Reference ReferenceType="HasModellingRule">i=78</Reference>
    </References>
  </UAVariable>
  <UAVariable NodeId="ns=1;s=Types/BrakeType.LastStop.Energy" BrowseName="1:Energy" ParentNodeId="ns=1;s=Types/BrakeType.LastStop" DataType="Double">
    <DisplayName>Energy</DisplayName>
    <Description>The friction energy booked for the stop.</Description>
    <References>
      <Reference ReferenceType="HasComponent" IsForward="false">ns=1;s=Types/BrakeType.LastStop</Reference>
      <Reference ReferenceType="HasTypeDefinition">i=2368</Reference>
      <Reference ReferenceType="HasModellingRule">i=78</Reference>
      <Reference ReferenceType="HasProperty">ns=1;s=Types/BrakeType.LastStop.Energy.EngineeringUnits</Reference>
      <Reference ReferenceType="HasProperty">ns=1;s=Types/BrakeType.LastStop.Energy.EURange</Reference>
    </References>
  </UAVariable>
  <UAVariable NodeId="ns=1;s=Types/BrakeType.LastStop.Energy.EngineeringUnits" BrowseName="EngineeringUnits" ParentNodeId="ns=1;s=Types/BrakeType.LastStop.Energy" DataType="EUInformation">
    <DisplayName>EngineeringUnits</DisplayName>
    <Description>The value's unit.</Description>
    <References>
      <Reference ReferenceType="HasProperty" IsForward="false">ns=1;s=Types/BrakeType.LastStop.Energy</Reference>
      <Reference ReferenceType="HasTypeDefinition">i=68</Reference>
      <Reference ReferenceType="HasModellingRule">i=78</Reference>
    </References>
    <Value>
      <uax:ExtensionObject>
        <uax:TypeId>
          <uax:Identifier>i=888</uax:Identifier>
        </uax:TypeId>
        <uax:Body>
          <uax:EUInformation>
            <uax:NamespaceUri>http://www.opcfoundation.org/UA/units/un/cefact</uax:NamespaceUri>
            <uax:UnitId>4869973</uax:UnitId>
            <uax:DisplayName>
              <uax:Text>J</uax:Text>
            </uax:DisplayName>
            <uax:Description>
              <uax:Text>joule</uax:Text>
            </uax:Description>
          </uax:EUInformation>
        </uax:Body>
      </uax:ExtensionObject>
    </Value>
  </UAVariable>
  <UAVariable NodeId="ns=1;s=Types/BrakeType.LastStop.Energy.EURange" BrowseName="EURange" ParentNodeId="ns=1;s=Types/BrakeType.LastStop.Energy" DataType="Range">
    <DisplayName>EURange</DisplayName>
    <Description>This brake's range in normal operation.</Description>
    <References>
      <Reference ReferenceType="HasProperty" IsForward="false">ns=1;s=Types/BrakeType.LastStop.Energy</Reference>
      <Reference ReferenceType="HasTypeDefinition">i=68</Reference>
      <Reference ReferenceType="HasModellingRule">i=78</Reference>
    </References>
  </UAVariable>
  <UAVariable NodeId="ns=1;s=Types/BrakeType.LastStop.Method" BrowseName="1:Method" ParentNodeId="ns=1;s=Types/BrakeType.LastStop" DataType="String">
    <DisplayName>Method</DisplayName>
    <Description>How the energy was obtained.</Description>
    <References>
      <Reference ReferenceType="HasComponent" IsForward="false">ns=1;s=Types/BrakeType.LastStop</Reference>
      <Reference ReferenceType="HasTypeDefinition">i=63</Reference>
      <Reference ReferenceType="HasModellingRule">i=78</Reference>
    </References>
  </UAVariable>
  <UAVariable NodeId="ns=1;s=Types/BrakeType.LastStop.Estimated" BrowseName="1:Estimated" ParentNodeId="ns=1;s=Types/BrakeType.LastStop" DataType="Boolean">
    <DisplayName>Estimated</DisplayName>
    <Description>The stop was not seen.</Description>
    <References>
      <Reference ReferenceType="HasComponent" IsForward="false">ns=1;s=Types/BrakeType.LastStop</Reference>
      <Reference ReferenceType="HasTypeDefinition">i=63</Reference>
      <Reference ReferenceType="HasModellingRule">i=78</Reference>
    </References>
  </UAVariable>
  <UAVariable NodeId="ns=1;s=Types/BrakeType.LastStop.Count" BrowseName="1:Count" ParentNodeId="ns=1;s=Types/BrakeType.LastStop" DataType="Int64">
    <DisplayName>Count</DisplayName>
    <Description>1, or more where missed stops were booked together.</Description>
    <References>
      <Reference ReferenceType="HasComponent" IsForward="false">ns=1;s=Types/BrakeType.LastStop</Reference>
      <Reference ReferenceType="HasTypeDefinition">i=63</Reference>
      <Reference ReferenceType="HasModellingRule">i=78</Reference>
    </References>
  </UAVariable>
  <UAVariable NodeId="ns=1;s=Types/BrakeType.LastStop.Speed" BrowseName="1:Speed" ParentNodeId="ns=1;s=Types/BrakeType.LastStop" DataType="Double">
    <DisplayName>Speed</DisplayName>
    <Description>The speed when torque began.</Description>
    <References>
      <Reference ReferenceType="HasComponent" IsForward="false">ns=1;s=Types/BrakeType.LastStop</Reference>
      <Reference ReferenceType="HasTypeDefinition">i=2368</Reference>
      <Reference ReferenceType="HasModellingRule">i=78</Reference>
      <Reference ReferenceType="HasProperty">ns=1;s=Types/BrakeType.LastStop.Speed.EngineeringUnits</Reference>
      <Reference ReferenceType="HasProperty">ns=1;s=Types/BrakeType.LastStop.Speed.EURange</Reference>
    </References>
  </UAVariable>
  <UAVariable NodeId="ns=1;s=Types/BrakeType.LastStop.Speed.EngineeringUnits" BrowseName="EngineeringUnits" ParentNodeId="ns=1;s=Types/BrakeType.LastStop.Speed" DataType="EUInformation">
    <DisplayName>EngineeringUnits</DisplayName>
    <Description>The value's unit.</Description>
    <References>
      <Reference ReferenceType="HasProperty" IsForward="false">ns=1;s=Types/BrakeType.LastStop.Speed</Reference>
      <Reference ReferenceType="HasTypeDefinition">i=68</Reference>
      <Reference ReferenceType="HasModellingRule">i=78</Reference>
    </References>
    <Value>
      <uax:ExtensionObject>
        <uax:TypeId>
          <uax:Identifier>i=888</uax:Identifier>
        </uax:TypeId>
        <uax:Body>
          <uax:EUInformation>
            <uax:NamespaceUri>http://www.opcfoundation.org/UA/units/un/cefact</uax:NamespaceUri>
            <uax:UnitId>5394509</uax:UnitId>
            <uax:DisplayName>
              <uax:Text>rpm</uax:Text>
            </uax:DisplayName>
            <uax:Description>
              <uax:Text>revolutions per minute</uax:Text>
            </uax:Description>
          </uax:EUInformation>
        </uax:Body>
      </uax:ExtensionObject>
    </Value>
  </UAVariable>
  <UAVariable NodeId="ns=1;s=Types/BrakeType.LastStop.Speed.EURange" BrowseName="EURange" ParentNodeId="ns=1;s=Types/BrakeType.LastStop.Speed" DataType="Range">
    <DisplayName>EURange</DisplayName>
    <Description>This brake's range in normal operation.</Description>
    <References>
      <Reference ReferenceType="HasProperty" IsForward="false">ns=1;s=Types/BrakeType.LastStop.Speed</Reference>
      <Reference ReferenceType="HasTypeDefinition">i=68</Reference>
      <Reference ReferenceType="HasModellingRule">i=78</Reference>
    </References>
  </UAVariable>
  <UAVariable NodeId="ns=1;s=Types/BrakeType.LastStop.Torque" BrowseName="1:Torque" ParentNodeId="ns=1;s=Types/BrakeType.LastStop" DataType="Double">
    <DisplayName>Torque</DisplayName>
    <Description>The torque measured from the deceleration.</Description>
    <References>
      <Reference ReferenceType="HasComponent" IsForward="false">ns=1;s=Types/BrakeType.LastStop</Reference>
      <Reference ReferenceType="HasTypeDefinition">i=2368</Reference>
      <Reference ReferenceType="HasModellingRule">i=78</Reference>
      <Reference ReferenceType="HasProperty">ns=1;s=Types/BrakeType.LastStop.Torque.EngineeringUnits</Reference>
      <Reference ReferenceType="HasProperty">ns=1;s=Types/BrakeType.LastStop.Torque.EURange</Reference>
    </References>
  </UAVariable>
  <UAVariable NodeId="ns=1;s=Types/BrakeType.LastStop.Torque.EngineeringUnits" BrowseName="EngineeringUnits" ParentNodeId="ns=1;s=Types/BrakeType.LastStop.Torque" DataType="EUInformation">
    <DisplayName>EngineeringUnits</DisplayName>
    <Description>The value's unit.</Description>
    <References>
      <Reference ReferenceType="HasProperty" IsForward="false">ns=1;s=Types/BrakeType.LastStop.Torque</Reference>
      <Reference ReferenceType="HasTypeDefinition">i=68</Reference>
      <Reference ReferenceType="HasModellingRule">i=78</Reference>
    </References>
    <Value>
      <uax:ExtensionObject>
        <uax:TypeId>
          <uax:Identifier>i=888</uax:Identifier>
        </uax:TypeId>
        <uax:Body>
          <uax:EUInformation>
            <uax:NamespaceUri>http://www.opcfoundation.org/UA/units/un/cefact</uax:NamespaceUri>
            <uax:UnitId>20053</uax:UnitId>
            <uax:DisplayName>
              <uax:Text>N·m</uax:Text>
            </uax:DisplayName>
            <uax:Description>
              <uax:Text>newton metre</uax:Text>
            </uax:Description>
          </uax:EUInformation>
        </uax:Body>
      </uax:ExtensionObject>
    </Value>
  </UAVariable>
  <UAVariable NodeId="ns=1;s=Types/BrakeType.LastStop.Torque.EURange" BrowseName="EURange" ParentNodeId="ns=1;s=Types/BrakeType.LastStop.Torque" DataType="Range">
    <DisplayName>EURange</DisplayName>
    <Description>This brake's range in normal operation.</Description>
    <References>
      <Reference ReferenceType="HasProperty" IsForward="false">ns=1;s=Types/BrakeType.LastStop.Torque</Reference>
      <Reference ReferenceType="HasTypeDefinition">i=68</Reference>
      <Reference ReferenceType="HasModellingRule">i=78</Reference>
    </References>
  </UAVariable>
  <UAVariable NodeId="ns=1;s=Types/BrakeType.LastStop.BrakingTime" BrowseName="1:BrakingTime" ParentNodeId="ns=1;s=Types/BrakeType.LastStop" DataType="Double">
    <DisplayName>BrakingTime</DisplayName>
    <Description>From when torque began to standstill.</Description>
    <References>
      <Reference ReferenceType="HasComponent" IsForward="false">ns=1;s=Types/BrakeType.LastStop</Reference>
      <Reference ReferenceType="HasTypeDefinition">i=17497</Reference>
      <Reference ReferenceType="HasModellingRule">i=78</Reference>
      <Reference ReferenceType="HasProperty">ns=1;s=Types/BrakeType.LastStop.BrakingTime.EngineeringUnits</Reference>
    </References>
  </UAVariable>
  <UAVariable NodeId="ns=1;s=Types/BrakeType.LastStop.BrakingTime.EngineeringUnits" BrowseName="EngineeringUnits" ParentNodeId="ns=1;s=Types/BrakeType.LastStop.BrakingTime" DataType="EUInformation">
    <DisplayName>EngineeringUnits</DisplayName>
    <Description>The value's unit.</Description>
    <References>
      <Reference ReferenceType="HasProperty" IsForward="false">ns=1;s=Types/BrakeType.LastStop.BrakingTime</Reference>
      <Reference ReferenceType="HasTypeDefinition">i=68</Reference>
      <Reference ReferenceType="HasModellingRule">i=78</Reference>
    </References>
    <Value>
      <uax:ExtensionObject>
        <uax:TypeId>
          <uax:Identifier>i=888</uax:Identifier>
        </uax:TypeId>
        <uax:Body>
          <uax:EUInformation>
            <uax:NamespaceUri>http://www.opcfoundation.org/UA/units/un/cefact</uax:NamespaceUri>
            <uax:UnitId>5457219</uax:UnitId>
            <uax:DisplayName>
              <uax:Text>s</uax:Text>
            </uax:DisplayName>
            <uax:Description>
              <uax:Text>second</uax:Text>
            </uax:Description>
          </uax:EUInformation>
        </uax:Body>
      </uax:ExtensionObject>
    </Value>
  </UAVariable>
  <UAVariable NodeId="ns=1;s=Types/BrakeType.LastStop.StoppingAngle" BrowseName="1:StoppingAngle" ParentNodeId="ns=1;s=Types/BrakeType.LastStop" DataType="Double">
    <DisplayName>StoppingAngle</DisplayName>
    <Description>The angle that the shaft still turned.</Description>
    <References>
      <Reference ReferenceType="HasComponent" IsForward="false">ns=1;s=Types/BrakeType.LastStop</Reference>
      <Reference ReferenceType="HasTypeDefinition">i=17497</Reference>
      <Reference ReferenceType="HasModellingRule">i=78</Reference>
      <Reference ReferenceType="HasProperty">ns=1;s=Types/BrakeType.LastStop.StoppingAngle.EngineeringUnits</Reference>
    </References>
  </UAVariable>
  <UAVariable NodeId="ns=1;s=Types/BrakeType.LastStop.StoppingAngle.EngineeringUnits" BrowseName="EngineeringUnits" ParentNodeId="ns=1;s=Types/BrakeType.LastStop.StoppingAngle" DataType="EUInformation">
    <DisplayName>EngineeringUnits</DisplayName>
    <Description>The value's unit.</Description>
    <References>
      <Reference ReferenceType="HasProperty" IsForward="false">ns=1;s=Types/BrakeType.LastStop.StoppingAngle</Reference>
      <Reference ReferenceType="HasTypeDefinition">i=68</Reference>
      <Reference ReferenceType="HasModellingRule">i=78</Reference>
    </References>
    <Value>
      <uax:ExtensionObject>
        <uax:TypeId>
          <uax:Identifier>i=888</uax:Identifier>
        </uax:TypeId>
        <uax:Body>
          <uax:EUInformation>
            <uax:NamespaceUri>http://www.opcfoundation.org/UA/units/un/cefact</uax:NamespaceUri>
            <uax:UnitId>17476</uax:UnitId>
            <uax:DisplayName>
              <uax:Text>°</uax:Text>
            </uax:DisplayName>
            <uax:Description>
              <uax:Text>degree</uax:Text>
            </uax:Description>
          </uax:EUInformation>
        </uax:Body>
      </uax:ExtensionObject>
    </Value>
  </UAVariable>
  <UAVariable NodeId="ns=1;s=Types/BrakeType.LastStop.EngageTime" BrowseName="1:EngageTime" ParentNodeId="ns=1;s=Types/BrakeType.LastStop" DataType="Double">
    <DisplayName>EngageTime</DisplayName>
    <Description>From the command until it had closed.</Description>
    <References>
      <Reference ReferenceType="HasComponent" IsForward="false">ns=1;s=Types/BrakeType.LastStop</Reference>
      <Reference ReferenceType="HasTypeDefinition">i=17497</Reference>
      <Reference ReferenceType="HasModellingRule">i=78</Reference>
      <Reference ReferenceType="HasProperty">ns=1;s=Types/BrakeType.LastStop.EngageTime.EngineeringUnits</Reference>
    </References>
  </UAVariable>
  <UAVariable NodeId="ns=1;s=Types/BrakeType.LastStop.EngageTime.EngineeringUnits" BrowseName="EngineeringUnits" ParentNodeId="ns=1;s=Types/BrakeType.LastStop.EngageTime" DataType="EUInformation">
    <DisplayName>EngineeringUnits</DisplayName>
    <Description>The value's unit.</Description>
    <References>
      <Reference ReferenceType="HasProperty" IsForward="false">ns=1;s=Types/BrakeType.LastStop.EngageTime</Reference>
      <Reference ReferenceType="HasTypeDefinition">i=68</Reference>
      <Reference ReferenceType="HasModellingRule">i=78</Reference>
    </References>
    <Value>
      <uax:ExtensionObject>
        <uax:TypeId>
          <uax:Identifier>i=888</uax:Identifier>
        </uax:TypeId>
        <uax:Body>
          <uax:EUInformation>
            <uax:NamespaceUri>http://www.opcfoundation.org/UA/units/un/cefact</uax:NamespaceUri>
            <uax:UnitId>5457219</uax:UnitId>
            <uax:DisplayName>
              <uax:Text>s</uax:Text>
            </uax:DisplayName>
            <uax:Description>
              <uax:Text>second</uax:Text>
            </uax:Description>
          </uax:EUInformation>
        </uax:Body>
      </uax:ExtensionObject>
    </Value>
  </UAVariable>
  <UAVariable NodeId="ns=1;s=Types/BrakeType.LastStop.ReleaseTime" BrowseName="1:ReleaseTime" ParentNodeId="ns=1;s=Types/BrakeType.LastStop" DataType="Double">
    <DisplayName>ReleaseTime</DisplayName>
    <Description>The same for the release before it.</Description>
    <References>
      <Reference ReferenceType="HasComponent" IsForward="false">ns=1;s=Types/BrakeType.LastStop</Reference>
      <Reference ReferenceType="HasTypeDefinition">i=17497</Reference>
      <Reference ReferenceType="HasModellingRule">i=78</Reference>
      <Reference ReferenceType="HasProperty">ns=1;s=Types/BrakeType.LastStop.ReleaseTime.EngineeringUnits</Reference>
    </References>
  </UAVariable>
  <UAVariable NodeId="ns=1;s=Types/BrakeType.LastStop.ReleaseTime.EngineeringUnits" BrowseName="EngineeringUnits" ParentNodeId="ns=1;s=Types/BrakeType.LastStop.ReleaseTime" DataType="EUInformation">
    <DisplayName>EngineeringUnits</DisplayName>
    <Description>The value's unit.</Description>
    <References>
      <Reference ReferenceType="HasProperty" IsForward="false">ns=1;s=Types/BrakeType.LastStop.ReleaseTime</Reference>
      <Reference ReferenceType="HasTypeDefinition">i=68</Reference>
      <Reference ReferenceType="HasModellingRule">i=78</Reference>
    </References>
    <Value>
      <uax:ExtensionObject>
        <uax:TypeId>
          <uax:Identifier>i=888</uax:Identifier>
        </uax:TypeId>
        <uax:Body>
          <uax:EUInformation>
            <uax:NamespaceUri>http://www.opcfoundation.org/UA/units/un/cefact</uax:NamespaceUri>
            <uax:UnitId>5457219</uax:UnitId>
            <uax:DisplayName>
              <uax:Text>s</uax:Text>
            </uax:DisplayName>
            <uax:Description>
              <uax:Text>second</uax:Text>
            </uax:Description>
          </uax:EUInformation>
        </uax:Body>
      </uax:ExtensionObject>
    </Value>
  </UAVariable>
  <UAVariable NodeId="ns=1;s=Types/BrakeType.LastStop.TimeResolution" BrowseName="1:TimeResolution" ParentNodeId="ns=1;s=Types/BrakeType.LastStop" DataType="Double">
    <DisplayName>TimeResolution</DisplayName>
    <Description>The sample interval of these times.</Description>
    <References>
      <Reference ReferenceType="HasComponent" IsForward="false">ns=1;s=Types/BrakeType.LastStop</Reference>
      <Reference ReferenceType="HasTypeDefinition">i=17497</Reference>
      <Reference ReferenceType="HasModellingRule">i=78</Reference>
      <Reference ReferenceType="HasProperty">ns=1;s=Types/BrakeType.LastStop.TimeResolution.EngineeringUnits</Reference>
    </References>
  </UAVariable>
  <UAVariable NodeId="ns=1;s=Types/BrakeType.LastStop.TimeResolution.EngineeringUnits" BrowseName="EngineeringUnits" ParentNodeId="ns=1;s=Types/BrakeType.LastStop.TimeResolution" DataType="EUInformation">
    <DisplayName>EngineeringUnits</DisplayName>
    <Description>The value's unit.</Description>
    <References>
      <Reference ReferenceType="HasProperty" IsForward="false">ns=1;s=Types/BrakeType.LastStop.TimeResolution</Reference>
      <Reference ReferenceType="HasTypeDefinition">i=68</Reference>
      <Reference ReferenceType="HasModellingRule">i=78</Reference>
    </References>
    <Value>
      <uax:ExtensionObject>
        <uax:TypeId>
          <uax:Identifier>i=888</uax:Identifier>
        </uax:TypeId>
        <uax:Body>
          <uax:EUInformation>
            <uax:NamespaceUri>http://www.opcfoundation.org/UA/units/un/cefact</uax:NamespaceUri>
            <uax:UnitId>5457219</uax:UnitId>
            <uax:DisplayName>
              <uax:Text>s</uax:Text>
            </uax:DisplayName>
            <uax:Description>
              <uax:Text>second</uax:Text>
            </uax:Description>
          </uax:EUInformation>
        </uax:Body>
      </uax:ExtensionObject>
    </Value>
  </UAVariable>
  <UAVariable NodeId="ns=1;s=Types/BrakeType.LastStop.EnergyLow" BrowseName="1:EnergyLow" ParentNodeId="ns=1;s=Types/BrakeType.LastStop" DataType="Double">
    <DisplayName>EnergyLow</DisplayName>
    <Description>The low end of the energy's range.</Description>
    <References>
      <Reference ReferenceType="HasComponent" IsForward="false">ns=1;s=Types/BrakeType.LastStop</Reference>
      <Reference ReferenceType="HasTypeDefinition">i=17497</Reference>
      <Reference ReferenceType="HasModellingRule">i=78</Reference>
      <Reference ReferenceType="HasProperty">ns=1;s=Types/BrakeType.LastStop.EnergyLow.EngineeringUnits</Reference>
    </References>
  </UAVariable>
  <UAVariable NodeId="ns=1;s=Types/BrakeType.LastStop.EnergyLow.EngineeringUnits" BrowseName="EngineeringUnits" ParentNodeId="ns=1;s=Types/BrakeType.LastStop.EnergyLow" DataType="EUInformation">
    <DisplayName>EngineeringUnits</DisplayName>
    <Description>The value's unit.</Description>
    <References>
      <Reference ReferenceType="HasProperty" IsForward="false">ns=1;s=Types/BrakeType.LastStop.EnergyLow</Reference>
      <Reference ReferenceType="HasTypeDefinition">i=68</Reference>
      <Reference ReferenceType="HasModellingRule">i=78</Reference>
    </References>
    <Value>
      <uax:ExtensionObject>
        <uax:TypeId>
          <uax:Identifier>i=888</uax:Identifier>
        </uax:TypeId>
        <uax:Body>
          <uax:EUInformation>
            <uax:NamespaceUri>http://www.opcfoundation.org/UA/units/un/cefact</uax:NamespaceUri>
            <uax:UnitId>4869973</uax:UnitId>
            <uax:DisplayName>
              <uax:Text>J</uax:Text>
            </uax:DisplayName>
            <uax:Description>
              <uax:Text>joule</uax:Text>
            </uax:Description>
          </uax:EUInformation>
        </uax:Body>
      </uax:ExtensionObject>
    </Value>
  </UAVariable>
  <UAVariable NodeId="ns=1;s=Types/BrakeType.LastStop.EnergyHigh" BrowseName="1:EnergyHigh" ParentNodeId="ns=1;s=Types/BrakeType.LastStop" DataType="Double">
    <DisplayName>EnergyHigh</DisplayName>
    <Description>The high end of the energy's range.</Description>
    <References>
      <Reference ReferenceType="HasComponent" IsForward="false">ns=1;s=Types/BrakeType.LastStop</Reference>
      <Reference ReferenceType="HasTypeDefinition">i=17497</Reference>
      <Reference ReferenceType="HasModellingRule">i=78</Reference>
      <Reference ReferenceType="HasProperty">ns=1;s=Types/BrakeType.LastStop.EnergyHigh.EngineeringUnits</Reference>
    </References>
  </UAVariable>
  <UAVariable NodeId="ns=1;s=Types/BrakeType.LastStop.EnergyHigh.EngineeringUnits" BrowseName="EngineeringUnits" ParentNodeId="ns=1;s=Types/BrakeType.LastStop.EnergyHigh" DataType="EUInformation">
    <DisplayName>EngineeringUnits</DisplayName>
    <Description>The value's unit.</Description>
    <References>
      <Reference ReferenceType="HasProperty" IsForward="false">ns=1;s=Types/BrakeType.LastStop.EnergyHigh</Reference>
      <Reference ReferenceType="HasTypeDefinition">i=68</Reference>
      <Reference ReferenceType="HasModellingRule">i=78</Reference>
    </References>
    <Value>
      <uax:ExtensionObject>
        <uax:TypeId>
          <uax:Identifier>i=888</uax:Identifier>
        </uax:TypeId>
        <uax:Body>
          <uax:EUInformation>
            <uax:NamespaceUri>http://www.opcfoundation.org/UA/units/un/cefact</uax:NamespaceUri>
            <uax:UnitId>4869973</uax:UnitId>
            <uax:DisplayName>
              <uax:Text>J</uax:Text>
            </uax:DisplayName>
            <uax:Description>
              <uax:Text>joule</uax:Text>
            </uax:Description>
          </uax:EUInformation>
        </uax:Body>
      </uax:ExtensionObject>
    </Value>
  </UAVariable>
  <UAVariable NodeId="ns=1;s=Types/BrakeType.LastStop.LoadTorque" BrowseName="1:LoadTorque" ParentNodeId="ns=1;s=Types/BrakeType.LastStop" DataType="Double">
    <DisplayName>LoadTorque</DisplayName>
    <Description>The load's torque in the stop, where it was measured or estimated.</Description>
    <References>
      <Reference ReferenceType="HasComponent" IsForward="false">ns=1;s=Types/BrakeType.LastStop</Reference>
      <Reference ReferenceType="HasTypeDefinition">i=17497</Reference>
      <Reference ReferenceType="HasModellingRule">i=78</Reference>
      <Reference ReferenceType="HasProperty">ns=1;s=Types/BrakeType.LastStop.LoadTorque.EngineeringUnits</Reference>
    </References>
  </UAVariable>
  <UAVariable NodeId="ns=1;s=Types/BrakeType.LastStop.LoadTorque.EngineeringUnits" BrowseName="EngineeringUnits" ParentNodeId="ns=1;s=Types/BrakeType.LastStop.LoadTorque" DataType="EUInformation">
    <DisplayName>EngineeringUnits</DisplayName>
    <Description>The value's unit.</Description>
    <References>
      <Reference ReferenceType="HasProperty" IsForward="false">ns=1;s=Types/BrakeType.LastStop.LoadTorque</Reference>
      <Reference ReferenceType="HasTypeDefinition">i=68</Reference>
      <Reference ReferenceType="HasModellingRule">i=78</Reference>
    </References>
    <Value>
      <uax:ExtensionObject>
        <uax:TypeId>
          <uax:Identifier>i=888</uax:Identifier>
        </uax:TypeId>
        <uax:Body>
          <uax:EUInformation>
            <uax:NamespaceUri>http://www.opcfoundation.org/UA/units/un/cefact</uax:NamespaceUri>
            <uax:UnitId>20053</uax:UnitId>
            <uax:DisplayName>
              <uax:Text>N·m</uax:Text>
            </uax:DisplayName>
            <uax:Description>
              <uax:Text>newton metre</uax:Text>
            </uax:Description>
          </uax:EUInformation>
        </uax:Body>
      </uax:ExtensionObject>
    </Value>
  </UAVariable>
  <UAObject NodeId="ns=1;s=Types/BrakeType.Alarms" BrowseName="1:Alarms" ParentNodeId="ns=1;s=Types/BrakeType">
    <DisplayName>Alarms</DisplayName>
    <Description>True while the alarm is active, for clients that have only tags.</Description>
    <References>
      <Reference ReferenceType="HasComponent" IsForward="false">ns=1;s=Types/BrakeType</Reference>
      <Reference ReferenceType="HasTypeDefinition">i=61</Reference>
      <Reference ReferenceType="HasModellingRule">i=78</Reference>
      <Reference ReferenceType="HasComponent">ns=1;s=Types/BrakeType.Alarms.signal_lost</Reference>
      <Reference ReferenceType="HasComponent">ns=1;s=Types/BrakeType.Alarms.fails_to_release</Reference>
      <Reference ReferenceType="HasComponent">ns=1;s=Types/BrakeType.Alarms.fails_to_engage</Reference>
      <Reference ReferenceType="HasComponent">ns=1;s=Types/BrakeType.Alarms.unexpected_engage</Reference>
      <Reference ReferenceType="HasComponent">ns=1;s=Types/BrakeType.Alarms.dragging</Reference>
      <Reference ReferenceType="HasComponent">ns=1;s=Types/BrakeType.Alarms.slipping</Reference>
      <Reference ReferenceType="HasComponent">ns=1;s=Types/BrakeType.Alarms.torque_low</Reference>
      <Reference ReferenceType="HasComponent">ns=1;s=Types/BrakeType.Alarms.slow_release</Reference>
      <Reference ReferenceType="HasComponent">ns=1;s=Types/BrakeType.Alarms.slow_engage</Reference>
      <Reference ReferenceType="HasComponent">ns=1;s=Types/BrakeType.Alarms.coil_open</Reference>
      <Reference ReferenceType="HasComponent">ns=1;s=Types/BrakeType.Alarms.coil_current_low</Reference>
      <Reference ReferenceType="HasComponent">ns=1;s=Types/BrakeType.Alarms.coil_current_high</Reference>
      <Reference ReferenceType="HasComponent">ns=1;s=Types/BrakeType.Alarms.coil_stuck_on</Reference>
      <Reference ReferenceType="HasComponent">ns=1;s=Types/BrakeType.Alarms.coil_voltage</Reference>
      <Reference ReferenceType="HasComponent">ns=1;s=Types/BrakeType.Alarms.coil_hot</Reference>
      <Reference ReferenceType="HasComponent">ns=1;s=Types/BrakeType.Alarms.ambient</Reference>
      <Reference ReferenceType="HasComponent">ns=1;s=Types/BrakeType.Alarms.overspeed</Reference>
      <Reference ReferenceType="HasComponent">ns=1;s=Types/BrakeType.Alarms.energized_too_long</Reference>
      <Reference ReferenceType="HasComponent">ns=1;s=Types/BrakeType.Alarms.engage_speed_exceeded</Reference>
      <Reference ReferenceType="HasComponent">ns=1;s=Types/BrakeType.Alarms.duty_high</Reference>
      <Reference ReferenceType="HasComponent">ns=1;s=Types/BrakeType.Alarms.duty_exceeded</Reference>
      <Reference ReferenceType="HasComponent">ns=1;s=Types/BrakeType.Alarms.stop_energy_exceeded</Reference>
      <Reference ReferenceType="HasComponent">ns=1;s=Types/BrakeType.Alarms.cooldown</Reference>
      <Reference ReferenceType="HasComponent">ns=1;s=Types/BrakeType.Alarms.cooldown_violated</Reference>
      <Reference ReferenceType="HasComponent">ns=1;s=Types/BrakeType.Alarms.emergency_stops_frequent</Reference>
      <Reference ReferenceType="HasComponent">ns=1;s=Types/BrakeType.Alarms.life_low</Reference>
      <Reference ReferenceType="HasComponent">ns=1;s=Types/BrakeType.Alarms.life_exhausted</Reference>
      <Reference ReferenceType="HasComponent">ns=1;s=Types/BrakeType.Alarms.gap_adjust_soon</Reference>
      <Reference ReferenceType="HasComponent">ns=1;s=Types/BrakeType.Alarms.gap_adjust_due</Reference>
      <Reference ReferenceType="HasComponent">ns=1;s=Types/BrakeType.Alarms.gap_check_due</Reference>
      <Reference ReferenceType="HasComponent">ns=1;s=Types/BrakeType.Alarms.sensor_lost</Reference>
      <Reference ReferenceType="HasComponent">ns=1;s=Types/BrakeType.Alarms.switch_fault</Reference>
      <Reference ReferenceType="HasComponent">ns=1;s=Types/BrakeType.Alarms.inertia_mismatch</Reference>
      <Reference ReferenceType="HasComponent">ns=1;s=Types/BrakeType.Alarms.counter_implausible</Reference>
      <Reference ReferenceType="HasComponent">ns=1;s=Types/BrakeType.Alarms.torque_overlap</Reference>
    </References>
  </UAObject>
  <UAVariable NodeId="ns=1;s=Types/BrakeType.Alarms.signal_lost" BrowseName="1:signal_lost" ParentNodeId="ns=1;s=Types/BrakeType.Alarms" DataType="Boolean">
    <DisplayName>signal_lost</DisplayName>
    <Description>Signal lost. A signal that supervision needs had no good reading for 1 s or five polls, whichever is longer. A slow OPC UA server lengthens that time. Check the PLC, the link and the address with `brakewatch check --connect`.</Description>
    <References>
      <Reference ReferenceType="HasComponent" IsForward="false">ns=1;s=Types/BrakeType.Alarms</Reference>
      <Reference ReferenceType="HasTypeDefinition">i=63</Reference>
      <Reference ReferenceType="HasModellingRule">i=78</Reference>
    </References>
  </UAVariable>
  <UAVariable NodeId="ns=1;s=Types/BrakeType.Alarms.fails_to_release" BrowseName="1:fails_to_release" ParentNodeId="ns=1;s=Types/BrakeType.Alarms" DataType="Boolean">
    <DisplayName>fails_to_release</DisplayName>
    <Description>Fails to release. Not open 3 × the catalogue time + 0.25 s after the command. Check the coil's supply, the micro-switch and the air gap: too wide a gap cannot be pulled in.</Description>
    <References>
      <Reference ReferenceType="HasComponent" IsForward="false">ns=1;s=Types/BrakeType.Alarms</Reference>
      <Reference ReferenceType="HasTypeDefinition">i=63</Reference>
      <Reference ReferenceType="HasModellingRule">i=78</Reference>
    </References>
  </UAVariable>
  <UAVariable NodeId="ns=1;s=Types/BrakeType.Alarms.fails_to_engage" BrowseName="1:fails_to_engage" ParentNodeId="ns=1;s=Types/BrakeType.Alarms" DataType="Boolean">
    <DisplayName>fails_to_engage</DisplayName>
    <Description>Fails to engage. Not closed 3 × the catalogue time + 0.25 s after the command. Secure the load. Check the hand release, the armature, the contactor and the micro-switch.</Description>
    <References>
      <Reference ReferenceType="HasComponent" IsForward="false">ns=1;s=Types/BrakeType.Alarms</Reference>
      <Reference ReferenceType="HasTypeDefinition">i=63</Reference>
      <Reference ReferenceType="HasModellingRule">i=78</Reference>
    </References>
  </UAVariable>
  <UAVariable NodeId="ns=1;s=Types/BrakeType.Alarms.unexpected_engage" BrowseName="1:unexpected_engage" ParentNodeId="ns=1;s=Types/BrakeType.Alarms" DataType="Boolean">
    <DisplayName>unexpected_engage</DisplayName>
    <Description>Engaged without a command. It was open, and closed while still commanded open. Check the coil's supply, its wiring and the emergency circuit.</Description>
    <References>
      <Reference ReferenceType="HasComponent" IsForward="false">ns=1;s=Types/BrakeType.Alarms</Reference>
      <Reference ReferenceType="HasTypeDefinition">i=63</Reference>
      <Reference ReferenceType="HasModellingRule">i=78</Reference>
    </References>
  </UAVariable>
  <UAVariable NodeId="ns=1;s=Types/BrakeType.Alarms.dragging" BrowseName="1:dragging" ParentNodeId="ns=1;s=Types/BrakeType.Alarms" DataType="Boolean">
    <DisplayName>dragging</DisplayName>
    <Description>Dragging. Commanded open, but closed with the shaft turning, for 0.3 s. Stop the drive. Check the coil, the air gap and the drive's start delay, then the lining.</Description>
    <References>
      <Reference ReferenceType="HasComponent" IsForward="false">ns=1;s=Types/BrakeType.Alarms</Reference>
      <Reference ReferenceType="HasTypeDefinition">i=63</Reference>
      <Reference ReferenceType="HasModellingRule">i=78</Reference>
    </References>
  </UAVariable>
  <UAVariable NodeId="ns=1;s=Types/BrakeType.Alarms.slipping" BrowseName="1:slipping" ParentNodeId="ns=1;s=Types/BrakeType.Alarms" DataType="Boolean">
    <DisplayName>slipping</DisplayName>
    <Description>Slipping. Commanded closed, and the shaft creeps from standstill or fails to slow, for 0.3 s. Secure the load. Check for overload, oil, a worn lining or a drive that still pulls.</Description>
    <References>
      <Reference ReferenceType="HasComponent" IsForward="false">ns=1;s=Types/BrakeType.Alarms</Reference>
      <Reference ReferenceType="HasTypeDefinition">i=63</Reference>
      <Reference ReferenceType="HasModellingRule">i=78</Reference>
    </References>
  </UAVariable>
  <UAVariable NodeId="ns=1;s=Types/BrakeType.Alarms.torque_low" BrowseName="1:torque_low" ParentNodeId="ns=1;s=Types/BrakeType.Alarms" DataType="Boolean">
    <DisplayName>torque_low</DisplayName>
    <Description>Torque low. On two stops in a row, the torque was under 70% of the rated at low speed, or of this brake's usual torque at that speed. Check the lining for oil or glazing, and the configured inertia. New power-on types need running in.</Description>
    <References>
      <Reference ReferenceType="HasComponent" IsForward="false">ns=1;s=Types/BrakeType.Alarms</Reference>
      <Reference ReferenceType="HasTypeDefinition">i=63</Reference>
      <Reference ReferenceType="HasModellingRule">i=78</Reference>
    </References>
  </UAVariable>
  <UAVariable NodeId="ns=1;s=Types/BrakeType.Alarms.slow_release" BrowseName="1:slow_release" ParentNodeId="ns=1;s=Types/BrakeType.Alarms" DataType="Boolean">
    <DisplayName>slow_release</DisplayName>
    <Description>Slow to release. The median of five release times, corrected for the coil's temperature and supply, is 1.5 × what it was when last serviced. Measure the air gap, and check the coil's voltage and the armature's guides.</Description>
    <References>
      <Reference ReferenceType="HasComponent" IsForward="false">ns=1;s=Types/BrakeType.Alarms</Reference>
      <Reference ReferenceType="HasTypeDefinition">i=63</Reference>
      <Reference ReferenceType="HasModellingRule">i=78</Reference>
    </References>
  </UAVariable>
  <UAVariable NodeId="ns=1;s=Types/BrakeType.Alarms.slow_engage" BrowseName="1:slow_engage" ParentNodeId="ns=1;s=Types/BrakeType.Alarms" DataType="Boolean">
    <DisplayName>slow_engage</DisplayName>
    <Description>Slow to engage. The median of five engaging times is 1.5 × what it was when last serviced. Check the DC-side contact, the suppressor, the springs and the armature's guides.</Description>
    <References>
      <Reference ReferenceType="HasComponent" IsForward="false">ns=1;s=Types/BrakeType.Alarms</Reference>
      <Reference ReferenceType="HasTypeDefinition">i=63</Reference>
      <Reference ReferenceType="HasModellingRule">i=78</Reference>
    </References>
  </UAVariable>
  <UAVariable NodeId="ns=1;s=Types/BrakeType.Alarms.coil_open" BrowseName="1:coil_open" ParentNodeId="ns=1;s=Types/BrakeType.Alarms" DataType="Boolean">
    <DisplayName>coil_open</DisplayName>
    <Description>Coil circuit open. Under 10% of the expected current for 0.5 s, once settled. Check the fuse, the rectifier, the wiring and the coil's resistance.</Description>
    <References>
      <Reference ReferenceType="HasComponent" IsForward="false">ns=1;s=Types/BrakeType.Alarms</Reference>
      <Reference ReferenceType="HasTypeDefinition">i=63</Reference>
      <Reference ReferenceType="HasModellingRule">i=78</Reference>
    </References>
  </UAVariable>
  <UAVariable NodeId="ns=1;s=Types/BrakeType.Alarms.coil_current_low" BrowseName="1:coil_current_low" ParentNodeId="ns=1;s=Types/BrakeType.Alarms" DataType="Boolean">
    <DisplayName>coil_current_low</DisplayName>
    <Description>Coil current low. 10 to 55% of the expected current for 0.5 s, once settled. Check the supply, the rectifier, the terminals and that `voltage_v` is the coil's.</Description>
    <References>
      <Reference ReferenceType="HasComponent" IsForward="false">ns=1;s=Types/BrakeType.Alarms</Reference>
      <Reference ReferenceType="HasTypeDefinition">i=63</Reference>
      <Reference ReferenceType="HasModellingRule">i=78</Reference>
    </References>
  </UAVariable>
  <UAVariable NodeId="ns=1;s=Types/BrakeType.Alarms.coil_current_high" BrowseName="1:coil_current_high" ParentNodeId="ns=1;s=Types/BrakeType.Alarms" DataType="Boolean">
    <DisplayName>coil_current_high</DisplayName>
    <Description>Coil current high. Over 135% of the expected current for 0.5 s, once settled. Check for shorted turns, too high a supply, or a boost that does not end.</Description>
    <References>
      <Reference ReferenceType="HasComponent" IsForward="false">ns=1;s=Types/BrakeType.Alarms</Reference>
      <Reference ReferenceType="HasTypeDefinition">i=63</Reference>
      <Reference ReferenceType="HasModellingRule">i=78</Reference>
    </References>
  </UAVariable>
  <UAVariable NodeId="ns=1;s=Types/BrakeType.Alarms.coil_stuck_on" BrowseName="1:coil_stuck_on" ParentNodeId="ns=1;s=Types/BrakeType.Alarms" DataType="Boolean">
    <DisplayName>coil_stuck_on</DisplayName>
    <Description>Coil stuck on. Over 30% of the expected current for 0.5 s with the command off, once settled. Secure the load. Check for a welded contact or a shorted output.</Description>
    <References>
      <Reference ReferenceType="HasComponent" IsForward="false">ns=1;s=Types/BrakeType.Alarms</Reference>
      <Reference ReferenceType="HasTypeDefinition">i=63</Reference>
      <Reference ReferenceType="HasModellingRule">i=78</Reference>
    </References>
  </UAVariable>
  <UAVariable NodeId="ns=1;s=Types/BrakeType.Alarms.coil_voltage" BrowseName="1:coil_voltage" ParentNodeId="ns=1;s=Types/BrakeType.Alarms" DataType="Boolean">
    <DisplayName>coil_voltage</DisplayName>
    <Description>Coil voltage out of range. The settled coil is outside ±10% of its expected voltage (tooth clutch: −10%, +5%). Check the supply, the rectifier and the drop along the cable.</Description>
    <References>
      <Reference ReferenceType="HasComponent" IsForward="false">ns=1;s=Types/BrakeType.Alarms</Reference>
      <Reference ReferenceType="HasTypeDefinition">i=63</Reference>
      <Reference ReferenceType="HasModellingRule">i=78</Reference>
    </References>
  </UAVariable>
  <UAVariable NodeId="ns=1;s=Types/BrakeType.Alarms.coil_hot" BrowseName="1:coil_hot" ParentNodeId="ns=1;s=Types/BrakeType.Alarms" DataType="Boolean">
    <DisplayName>coil_hot</DisplayName>
    <Description>Coil hot. The temperature from the coil's resistance is above its insulation class. Check the cooling, the ambient temperature, the on-time and the terminals.</Description>
    <References>
      <Reference ReferenceType="HasComponent" IsForward="false">ns=1;s=Types/BrakeType.Alarms</Reference>
      <Reference ReferenceType="HasTypeDefinition">i=63</Reference>
      <Reference ReferenceType="HasModellingRule">i=78</Reference>
    </References>
  </UAVariable>
  <UAVariable NodeId="ns=1;s=Types/BrakeType.Alarms.ambient" BrowseName="1:ambient" ParentNodeId="ns=1;s=Types/BrakeType.Alarms" DataType="Boolean">
    <DisplayName>ambient</DisplayName>
    <Description>Ambient temperature out of range. Outside −10 to 40 °C (BXL-N and tooth clutches: 0 to 40 °C). Check the heating or ventilation around the brake.</Description>
    <References>
      <Reference ReferenceType="HasComponent" IsForward="false">ns=1;s=Types/BrakeType.Alarms</Reference>
      <Reference ReferenceType="HasTypeDefinition">i=63</Reference>
      <Reference ReferenceType="HasModellingRule">i=78</Reference>
    </References>
  </UAVariable>
  <UAVariable NodeId="ns=1;s=Types/BrakeType.Alarms.overspeed" BrowseName="1:overspeed" ParentNodeId="ns=1;s=Types/BrakeType.Alarms" DataType="Boolean">
    <DisplayName>overspeed</DisplayName>
    <Description>Overspeed. The shaft is faster than `max_rpm`. Check the drive's speed limit and the scale of the speed signal.</Description>
    <References>
      <Reference ReferenceType="HasComponent" IsForward="false">ns=1;s=Types/BrakeType.Alarms</Reference>
      <Reference ReferenceType="HasTypeDefinition">i=63</Reference>
      <Reference ReferenceType="HasModellingRule">i=78</Reference>
    </References>
  </UAVariable>
  <UAVariable NodeId="ns=1;s=Types/BrakeType.Alarms.energized_too_long" BrowseName="1:energized_too_long" ParentNodeId="ns=1;s=Types/BrakeType.Alarms" DataType="Boolean">
    <DisplayName>energized_too_long</DisplayName>
    <Description>Energized too long. The coil was on for more than `max_energized_share` of the last ten minutes. Shorten the on-time, or fit a type that is rated for continuous duty.</Description>
    <References>
      <Reference ReferenceType="HasComponent" IsForward="false">ns=1;s=Types/BrakeType.Alarms</Reference>
      <Reference ReferenceType="HasTypeDefinition">i=63</Reference>
      <Reference ReferenceType="HasModellingRule">i=78</Reference>
    </References>
  </UAVariable>
  <UAVariable NodeId="ns=1;s=Types/BrakeType.Alarms.engage_speed_exceeded" BrowseName="1:engage_speed_exceeded" ParentNodeId="ns=1;s=Types/BrakeType.Alarms" DataType="Boolean">
    <DisplayName>engage_speed_exceeded</DisplayName>
    <Description>Engaged too fast. A tooth clutch engaged above its limit. Inspect the teeth, and engage only once both shafts turn alike.</Description>
    <References>
      <Reference ReferenceType="HasComponent" IsForward="false">ns=1;s=Types/BrakeType.Alarms</Reference>
      <Reference ReferenceType="HasTypeDefinition">i=63</Reference>
      <Reference ReferenceType="HasModellingRule">i=78</Reference>
    </References>
  </UAVariable>
  <UAVariable NodeId="ns=1;s=Types/BrakeType.Alarms.duty_high" BrowseName="1:duty_high" ParentNodeId="ns=1;s=Types/BrakeType.Alarms" DataType="Boolean">
    <DisplayName>duty_high</DisplayName>
    <Description>Duty high. `duty_ratio` is above 0.8. Stop less often, or let the drive slow the load first.</Description>
    <References>
      <Reference ReferenceType="HasComponent" IsForward="false">ns=1;s=Types/BrakeType.Alarms</Reference>
      <Reference ReferenceType="HasTypeDefinition">i=63</Reference>
      <Reference ReferenceType="HasModellingRule">i=78</Reference>
    </References>
  </UAVariable>
  <UAVariable NodeId="ns=1;s=Types/BrakeType.Alarms.duty_exceeded" BrowseName="1:duty_exceeded" ParentNodeId="ns=1;s=Types/BrakeType.Alarms" DataType="Boolean">
    <DisplayName>duty_exceeded</DisplayName>
    <Description>Duty exceeded. `duty_ratio` is above 1.0, the maker's limit. Let the brake cool. Then stop less often, or let the drive slow the load first.</Description>
    <References>
      <Reference ReferenceType="HasComponent" IsForward="false">ns=1;s=Types/BrakeType.Alarms</Reference>
      <Reference ReferenceType="HasTypeDefinition">i=63</Reference>
      <Reference ReferenceType="HasModellingRule">i=78</Reference>
    </References>
  </UAVariable>
  <UAVariable NodeId="ns=1;s=Types/BrakeType.Alarms.stop_energy_exceeded" BrowseName="1:stop_energy_exceeded" ParentNodeId="ns=1;s=Types/BrakeType.Alarms" DataType="Boolean">
    <DisplayName>stop_energy_exceeded</DisplayName>
    <Description>Stop energy exceeded. One stop was above E_bal, or a brake that is rated for standstill only made a stop. Inspect the lining, and check the brake's size with `brakewatch size`.</Description>
    <References>
      <Reference ReferenceType="HasComponent" IsForward="false">ns=1;s=Types/BrakeType.Alarms</Reference>
      <Reference ReferenceType="HasTypeDefinition">i=63</Reference>
      <Reference ReferenceType="HasModellingRule">i=78</Reference>
    </References>
  </UAVariable>
  <UAVariable NodeId="ns=1;s=Types/BrakeType.Alarms.cooldown" BrowseName="1:cooldown" ParentNodeId="ns=1;s=Types/BrakeType.Alarms" DataType="Boolean">
    <DisplayName>cooldown</DisplayName>
    <Description>Cooling down. A stop took 70% of E_bal or more. Wait until the cooldown ends before the next start.</Description>
    <References>
      <Reference ReferenceType="HasComponent" IsForward="false">ns=1;s=Types/BrakeType.Alarms</Reference>
      <Reference ReferenceType="HasTypeDefinition">i=63</Reference>
      <Reference ReferenceType="HasModellingRule">i=78</Reference>
    </References>
  </UAVariable>
  <UAVariable NodeId="ns=1;s=Types/BrakeType.Alarms.cooldown_violated" BrowseName="1:cooldown_violated" ParentNodeId="ns=1;s=Types/BrakeType.Alarms" DataType="Boolean">
    <DisplayName>cooldown_violated</DisplayName>
    <Description>Started during a cooldown. A new release command (for a clutch, an engage command) came during a cooldown. Inspect the lining, and have the PLC wait for `ok_to_start`.</Description>
    <References>
      <Reference ReferenceType="HasComponent" IsForward="false">ns=1;s=Types/BrakeType.Alarms</Reference>
      <Reference ReferenceType="HasTypeDefinition">i=63</Reference>
      <Reference ReferenceType="HasModellingRule">i=78</Reference>
    </References>
  </UAVariable>
  <UAVariable NodeId="ns=1;s=Types/BrakeType.Alarms.emergency_stops_frequent" BrowseName="1:emergency_stops_frequent" ParentNodeId="ns=1;s=Types/BrakeType.Alarms" DataType="Boolean">
    <DisplayName>emergency_stops_frequent</DisplayName>
    <Description>Emergency stops too frequent. A holding brake made two stops within 60 s. Find out why it closes at speed: the drive should stop the axis first.</Description>
    <References>
      <Reference ReferenceType="HasComponent" IsForward="false">ns=1;s=Types/BrakeType.Alarms</Reference>
      <Reference ReferenceType="HasTypeDefinition">i=63</Reference>
      <Reference ReferenceType="HasModellingRule">i=78</Reference>
    </References>
  </UAVariable>
  <UAVariable NodeId="ns=1;s=Types/BrakeType.Alarms.life_low" BrowseName="1:life_low" ParentNodeId="ns=1;s=Types/BrakeType.Alarms" DataType="Boolean">
    <DisplayName>life_low</DisplayName>
    <Description>Life low. 20% or less is left until replacement, or a gap reading is 3 × that of a new brake. Order a spare and plan the replacement.</Description>
    <References>
      <Reference ReferenceType="HasComponent" IsForward="false">ns=1;s=Types/BrakeType.Alarms</Reference>
      <Reference ReferenceType="HasTypeDefinition">i=63</Reference>
      <Reference ReferenceType="HasModellingRule">i=78</Reference>
    </References>
  </UAVariable>
  <UAVariable NodeId="ns=1;s=Types/BrakeType.Alarms.life_exhausted" BrowseName="1:life_exhausted" ParentNodeId="ns=1;s=Types/BrakeType.Alarms" DataType="Boolean">
    <DisplayName>life_exhausted</DisplayName>
    <Description>Life exhausted. Nothing is left until replacement. Replace the brake or its rotor, and record that as `replaced`.</Description>
    <References>
      <Reference ReferenceType="HasComponent" IsForward="false">ns=1;s=Types/BrakeType.Alarms</Reference>
      <Reference ReferenceType="HasTypeDefinition">i=63</Reference>
      <Reference ReferenceType="HasModellingRule">i=78</Reference>
    </References>
  </UAVariable>
  <UAVariable NodeId="ns=1;s=Types/BrakeType.Alarms.gap_adjust_soon" BrowseName="1:gap_adjust_soon" ParentNodeId="ns=1;s=Types/BrakeType.Alarms" DataType="Boolean">
    <DisplayName>gap_adjust_soon</DisplayName>
    <Description>Air gap needs adjusting soon. 20% or less of the interval is left, the gap from the release time may be that near its limit, or the wear switch has tripped. Measure the air gap, record it as `measured`, and plan the adjustment.</Description>
    <References>
      <Reference ReferenceType="HasComponent" IsForward="false">ns=1;s=Types/BrakeType.Alarms</Reference>
      <Reference ReferenceType="HasTypeDefinition">i=63</Reference>
      <Reference ReferenceType="HasModellingRule">i=78</Reference>
    </References>
  </UAVariable>
  <UAVariable NodeId="ns=1;s=Types/BrakeType.Alarms.gap_adjust_due" BrowseName="1:gap_adjust_due" ParentNodeId="ns=1;s=Types/BrakeType.Alarms" DataType="Boolean">
    <DisplayName>gap_adjust_due</DisplayName>
    <Description>Air gap adjustment due. Nothing of the interval is left by energy, or a reading or the sensor is at the limit. Adjust the air gap, and record that as `adjusted`.</Description>
    <References>
      <Reference ReferenceType="HasComponent" IsForward="false">ns=1;s=Types/BrakeType.Alarms</Reference>
      <Reference ReferenceType="HasTypeDefinition">i=63</Reference>
      <Reference ReferenceType="HasModellingRule">i=78</Reference>
    </References>
  </UAVariable>
  <UAVariable NodeId="ns=1;s=Types/BrakeType.Alarms.gap_check_due" BrowseName="1:gap_check_due" ParentNodeId="ns=1;s=Types/BrakeType.Alarms" DataType="Boolean">
    <DisplayName>gap_check_due</DisplayName>
    <Description>Air gap reading due. An adjustable brake has had no reading for 180 days, or for 90 with a hand lever. Measure the air gap with a feeler gauge, and record it as `measured`.</Description>
    <References>
      <Reference ReferenceType="HasComponent" IsForward="false">ns=1;s=Types/BrakeType.Alarms</Reference>
      <Reference ReferenceType="HasTypeDefinition">i=63</Reference>
      <Reference ReferenceType="HasModellingRule">i=78</Reference>
    </References>
  </UAVariable>
  <UAVariable NodeId="ns=1;s=Types/BrakeType.Alarms.sensor_lost" BrowseName="1:sensor_lost" ParentNodeId="ns=1;s=Types/BrakeType.Alarms" DataType="Boolean">
    <DisplayName>sensor_lost</DisplayName>
    <Description>Sensor lost. A signal that only adds to supervision, such as `ambient`, had no good reading for as long as `signal_lost` allows. Check the sensor, its wiring and its address with `brakewatch check --connect`.</Description>
    <References>
      <Reference ReferenceType="HasComponent" IsForward="false">ns=1;s=Types/BrakeType.Alarms</Reference>
      <Reference ReferenceType="HasTypeDefinition">i=63</Reference>
      <Reference ReferenceType="HasModellingRule">i=78</Reference>
    </References>
  </UAVariable>
  <UAVariable NodeId="ns=1;s=Types/BrakeType.Alarms.switch_fault" BrowseName="1:switch_fault" ParentNodeId="ns=1;s=Types/BrakeType.Alarms" DataType="Boolean">
    <DisplayName>switch_fault</DisplayName>
    <Description>Micro-switch fault. The micro-switch did not follow, though the coil current, the motor's torque or the stops show that the brake works. Check the micro-switch, its setting and its wiring. If it is set to show wear, wire it as `wear_switch` and not as `switch`.</Description>
    <References>
      <Reference ReferenceType="HasComponent" IsForward="false">ns=1;s=Types/BrakeType.Alarms</Reference>
      <Reference ReferenceType="HasTypeDefinition">i=63</Reference>
      <Reference ReferenceType="HasModellingRule">i=78</Reference>
    </References>
  </UAVariable>
  <UAVariable NodeId="ns=1;s=Types/BrakeType.Alarms.inertia_mismatch" BrowseName="1:inertia_mismatch" ParentNodeId="ns=1;s=Types/BrakeType.Alarms" DataType="Boolean">
    <DisplayName>inertia_mismatch</DisplayName>
    <Description>Inertia mismatch. The inertia that the run-ups show is over 25% from the configured one, or every stop implies a torque that the brake cannot have. Check `inertia_kgm2`, and the scales of `speed` and `motor_torque`.</Description>
    <References>
      <Reference ReferenceType="HasComponent" IsForward="false">ns=1;s=Types/BrakeType.Alarms</Reference>
      <Reference ReferenceType="HasTypeDefinition">i=63</Reference>
      <Reference ReferenceType="HasModellingRule">i=78</Reference>
    </References>
  </UAVariable>
  <UAVariable NodeId="ns=1;s=Types/BrakeType.Alarms.counter_implausible" BrowseName="1:counter_implausible" ParentNodeId="ns=1;s=Types/BrakeType.Alarms" DataType="Boolean">
    <DisplayName>counter_implausible</DisplayName>
    <Description>Counter implausible. The PLC's counter stepped back, or jumped further than the brake's history explains. Find out whether the brake made these operations. Record `accepted` to book them, or `rejected` if the counter was set or restored.</Description>
    <References>
      <Reference ReferenceType="HasComponent" IsForward="false">ns=1;s=Types/BrakeType.Alarms</Reference>
      <Reference ReferenceType="HasTypeDefinition">i=63</Reference>
      <Reference ReferenceType="HasModellingRule">i=78</Reference>
    </References>
  </UAVariable>
  <UAVariable NodeId="ns=1;s=Types/BrakeType.Alarms.torque_overlap" BrowseName="1:torque_overlap" ParentNodeId="ns=1;s=Types/BrakeType.Alarms" DataType="Boolean">
    <DisplayName>torque_overlap</DisplayName>
    <Description>Clutch and brake overlap. A unit's clutch and brake, or its two clutches, gripped at the same time. Have the PLC wait between switching one part off and the other on. Switching on the AC side needs a longer wait.</Description>
    <References>
      <Reference ReferenceType="HasComponent" IsForward="false">ns=1;s=Types/BrakeType.Alarms</Reference>
      <Reference ReferenceType="HasTypeDefinition">i=63</Reference>
      <Reference ReferenceType="HasModellingRule">i=78</Reference>
    </References>
  </UAVariable>
  <UAMethod NodeId="ns=1;s=Types/BrakeType.AcknowledgeAlarm" BrowseName="1:AcknowledgeAlarm" ParentNodeId="ns=1;s=Types/BrakeType">
    <DisplayName>AcknowledgeAlarm</DisplayName>
    <Description>Acknowledge an alarm by its name, for clients without Alarms &amp; Conditions. It takes the role operator.</Description>
    <References>
      <Reference ReferenceType="HasComponent" IsForward="false">ns=1;s=Types/BrakeType</Reference>
      <Reference ReferenceType="HasModellingRule">i=78</Reference>
      <Reference ReferenceType="HasProperty">ns=1;s=Types/BrakeType.AcknowledgeAlarm.InputArguments</Reference>
    </References>
  </UAMethod>
  <UAVariable NodeId="ns=1;s=Types/BrakeType.AcknowledgeAlarm.InputArguments" BrowseName="InputArguments" ParentNodeId="ns=1;s=Types/BrakeType.AcknowledgeAlarm" DataType="Argument" ValueRank="1" ArrayDimensions="2">
    <DisplayName>InputArguments</DisplayName>
    <Description>What the method takes.</Description>
    <References>
      <Reference ReferenceType="HasProperty" IsForward="false">ns=1;s=Types/BrakeType.AcknowledgeAlarm</Reference>
      <Reference ReferenceType="HasTypeDefinition">i=68</Reference>
      <Reference ReferenceType="HasModellingRule">i=78</Reference>
    </References>
    <Value>
      <uax:ListOfExtensionObject>
        <uax:ExtensionObject>
          <uax:TypeId>
            <uax:Identifier>i=297</uax:Identifier>
          </uax:TypeId>
          <uax:Body>
            <uax:Argument>
              <uax:Name>Alarm</uax:Name>
              <uax:DataType>
                <uax:Identifier>i=12</uax:Identifier>
              </uax:DataType>
              <uax:ValueRank>-1</uax:ValueRank>
              <uax:ArrayDimensions />
              <uax:Description>
                <uax:Text>Its name, as under Alarms.</uax:Text>
              </uax:Description>
            </uax:Argument>
          </uax:Body>
        </uax:ExtensionObject>
        <uax:ExtensionObject>
          <uax:TypeId>
            <uax:Identifier>i=297</uax:Identifier>
          </uax:TypeId>
          <uax:Body>
            <uax:Argument>
              <uax:Name>Note</uax:Name>
              <uax:DataType>
                <uax:Identifier>i=12</uax:Identifier>
              </uax:DataType>
              <uax:ValueRank>-1</uax:ValueRank>
              <uax:ArrayDimensions />
              <uax:Description>
                <uax:Text>A remark for the record. It may be empty.</uax:Text>
              </uax:Description>
            </uax:Argument>
          </uax:Body>
        </uax:ExtensionObject>
      </uax:ListOfExtensionObject>
    </Value>
  </UAVariable>
  <UAMethod NodeId="ns=1;s=Types/BrakeType.RecordMeasured" BrowseName="1:RecordMeasured" ParentNodeId="ns=1;s=Types/BrakeType">
    <DisplayName>RecordMeasured</DisplayName>
    <Description>Record a reading of the air gap, of the rotor or of both. It takes the role maintenance.</Description>
    <References>
      <Reference ReferenceType="HasComponent" IsForward="false">ns=1;s=Types/BrakeType</Reference>
      <Reference ReferenceType="HasModellingRule">i=78</Reference>
      <Reference ReferenceType="HasProperty">ns=1;s=Types/BrakeType.RecordMeasured.InputArguments</Reference>
    </References>
  </UAMethod>
  <UAVariable NodeId="ns=1;s=Types/BrakeType.RecordMeasured.InputArguments" BrowseName="InputArguments" ParentNodeId="ns=1;s=Types/BrakeType.RecordMeasured" DataType="Argument" ValueRank="1" ArrayDimensions="3">
    <DisplayName>InputArguments</DisplayName>
    <Description>What the method takes.</Description>
    <References>
      <Reference ReferenceType="HasProperty" IsForward="false">ns=1;s=Types/BrakeType.RecordMeasured</Reference>
      <Reference ReferenceType="HasTypeDefinition">i=68</Reference>
      <Reference ReferenceType="HasModellingRule">i=78</Reference>
    </References>
    <Value>
      <uax:ListOfExtensionObject>
        <uax:ExtensionObject>
          <uax:TypeId>
            <uax:Identifier>i=297</uax:Identifier>
          </uax:TypeId>
          <uax:Body>
            <uax:Argument>
              <uax:Name>AirGap</uax:Name>
              <uax:DataType>
                <uax:Identifier>i=11</uax:Identifier>
              </uax:DataType>
              <uax:ValueRank>-1</uax:ValueRank>
              <uax:ArrayDimensions />
              <uax:Description>
                <uax:Text>The feeler gauge's reading in mm, or 0 for none.</uax:Text>
              </uax:Description>
            </uax:Argument>
          </uax:Body>
        </uax:ExtensionObject>
        <uax:ExtensionObject>
          <uax:TypeId>
            <uax:Identifier>i=297</uax:Identifier>
          </uax:TypeId>
          <uax:Body>
            <uax:Argument>
              <uax:Name>RotorThickness</uax:Name>
              <uax:DataType>
                <uax:Identifier>i=11</uax:Identifier>
              </uax:DataType>
              <uax:ValueRank>-1</uax:ValueRank>
              <uax:ArrayDimensions />
              <uax:Description>
                <uax:Text>In mm, or 0 if it was not measured.</uax:Text>
              </uax:Description>
            </uax:Argument>
          </uax:Body>
        </uax:ExtensionObject>
        <uax:ExtensionObject>
          <uax:TypeId>
            <uax:Identifier>i=297</uax:Identifier>
          </uax:TypeId>
          <uax:Body>
            <uax:Argument>
              <uax:Name>Note</uax:Name>
              <uax:DataType>
                <uax:Identifier>i=12</uax:Identifier>
              </uax:DataType>
              <uax:ValueRank>-1</uax:ValueRank>
              <uax:ArrayDimensions />
              <uax:Description>
                <uax:Text>A remark for the record. It may be empty.</uax:Text>
              </uax:Description>
            </uax:Argument>
          </uax:Body>
        </uax:ExtensionObject>
      </uax:ListOfExtensionObject>
    </Value>
  </UAVariable>
  <UAMethod NodeId="ns=1;s=Types/BrakeType.RecordAdjusted" BrowseName="1:RecordAdjusted" ParentNodeId="ns=1;s=Types/BrakeType">
    <DisplayName>RecordAdjusted</DisplayName>
    <Description>Record that the air gap was adjusted. It takes the role maintenance.</Description>
    <References>
      <Reference ReferenceType="HasComponent" IsForward="false">ns=1;s=Types/BrakeType</Reference>
      <Reference ReferenceType="HasModellingRule">i=78</Reference>
      <Reference ReferenceType="HasProperty">ns=1;s=Types/BrakeType.RecordAdjusted.InputArguments</Reference>
    </References>
  </UAMethod>
  <UAVariable NodeId="ns=1;s=Types/BrakeType.RecordAdjusted.InputArguments" BrowseName="InputArguments" ParentNodeId="ns=1;s=Types/BrakeType.RecordAdjusted" DataType="Argument" ValueRank="1" ArrayDimensions="2">
    <DisplayName>InputArguments</DisplayName>
    <Description>What the method takes.</Description>
    <References>
      <Reference ReferenceType="HasProperty" IsForward="false">ns=1;s=Types/BrakeType.RecordAdjusted</Reference>
      <Reference ReferenceType="HasTypeDefinition">i=68</Reference>
      <Reference ReferenceType="HasModellingRule">i=78</Reference>
    </References>
    <Value>
      <uax:ListOfExtensionObject>
        <uax:ExtensionObject>
          <uax:TypeId>
            <uax:Identifier>i=297</uax:Identifier>
          </uax:TypeId>
          <uax:Body>
            <uax:Argument>
              <uax:Name>AirGap</uax:Name>
              <uax:DataType>
                <uax:Identifier>i=11</uax:Identifier>
              </uax:DataType>
              <uax:ValueRank>-1</uax:ValueRank>
              <uax:ArrayDimensions />
              <uax:Description>
                <uax:Text>The gap that was set, in mm, or 0 for the rated one.</uax:Text>
              </uax:Description>
            </uax:Argument>
          </uax:Body>
        </uax:ExtensionObject>
        <uax:ExtensionObject>
          <uax:TypeId>
            <uax:Identifier>i=297</uax:Identifier>
          </uax:TypeId>
          <uax:Body>
            <uax:Argument>
              <uax:Name>Note</uax:Name>
              <uax:DataType>
                <uax:Identifier>i=12</uax:Identifier>
              </uax:DataType>
              <uax:ValueRank>-1</uax:ValueRank>
              <uax:ArrayDimensions />
              <uax:Description>
                <uax:Text>A remark for the record. It may be empty.</uax:Text>
              </uax:Description>
            </uax:Argument>
          </uax:Body>
        </uax:ExtensionObject>
      </uax:ListOfExtensionObject>
    </Value>
  </UAVariable>
  <UAMethod NodeId="ns=1;s=Types/BrakeType.RecordReplaced" BrowseName="1:RecordReplaced" ParentNodeId="ns=1;s=Types/BrakeType">
    <DisplayName>RecordReplaced</DisplayName>
    <Description>Record that the brake or its rotor was replaced. It takes the role maintenance.</Description>
    <References>
      <Reference ReferenceType="HasComponent" IsForward="false">ns=1;s=Types/BrakeType</Reference>
      <Reference ReferenceType="HasModellingRule">i=78</Reference>
      <Reference ReferenceType="HasProperty">ns=1;s=Types/BrakeType.RecordReplaced.InputArguments</Reference>
    </References>
  </UAMethod>
  <UAVariable NodeId="ns=1;s=Types/BrakeType.RecordReplaced.InputArguments" BrowseName="InputArguments" ParentNodeId="ns=1;s=Types/BrakeType.RecordReplaced" DataType="Argument" ValueRank="1" ArrayDimensions="1">
    <DisplayName>InputArguments</DisplayName>
    <Description>What the method takes.</Description>
    <References>
      <Reference ReferenceType="HasProperty" IsForward="false">ns=1;s=Types/BrakeType.RecordReplaced</Reference>
      <Reference ReferenceType="HasTypeDefinition">i=68</Reference>
      <Reference ReferenceType="HasModellingRule">i=78</Reference>
    </References>
    <Value>
      <uax:ListOfExtensionObject>
        <uax:ExtensionObject>
          <uax:TypeId>
            <uax:Identifier>i=297</uax:Identifier>
          </uax:TypeId>
          <uax:Body>
            <uax:Argument>
              <uax:Name>Note</uax:Name>
              <uax:DataType>
                <uax:Identifier>i=12</uax:Identifier>
              </uax:DataType>
              <uax:ValueRank>-1</uax:ValueRank>
              <uax:ArrayDimensions />
              <uax:Description>
                <uax:Text>A remark for the record. It may be empty.</uax:Text>
              </uax:Description>
            </uax:Argument>
          </uax:Body>
        </uax:ExtensionObject>
      </uax:ListOfExtensionObject>
    </Value>
  </UAVariable>
  <UAMethod NodeId="ns=1;s=Types/BrakeType.RecordUsed" BrowseName="1:RecordUsed" ParentNodeId="ns=1;s=Types/BrakeType">
    <DisplayName>RecordUsed</DisplayName>
    <Description>Record the friction energy that was used before supervision began. It takes the role maintenance.</Description>
    <References>
      <Reference ReferenceType="HasComponent" IsForward="false">ns=1;s=Types/BrakeType</Reference>
      <Reference ReferenceType="HasModellingRule">i=78</Reference>
      <Reference ReferenceType="HasProperty">ns=1;s=Types/BrakeType.RecordUsed.InputArguments</Reference>
    </References>
  </UAMethod>
  <UAVariable NodeId="ns=1;s=Types/BrakeType.RecordUsed.InputArguments" BrowseName="InputArguments" ParentNodeId="ns=1;s=Types/BrakeType.RecordUsed" DataType="Argument" ValueRank="1" ArrayDimensions="2">
    <DisplayName>InputArguments</DisplayName>
    <Description>What the method takes.</Description>
    <References>
      <Reference ReferenceType="HasProperty" IsForward="false">ns=1;s=Types/BrakeType.RecordUsed</Reference>
      <Reference ReferenceType="HasTypeDefinition">i=68</Reference>
      <Reference ReferenceType="HasModellingRule">i=78</Reference>
    </References>
    <Value>
      <uax:ListOfExtensionObject>
        <uax:ExtensionObject>
          <uax:TypeId>
            <uax:Identifier>i=297</uax:Identifier>
          </uax:TypeId>
          <uax:Body>
            <uax:Argument>
              <uax:Name>Energy</uax:Name>
              <uax:DataType>
                <uax:Identifier>i=11</uax:Identifier>
              </uax:DataType>
              <uax:ValueRank>-1</uax:ValueRank>
              <uax:ArrayDimensions />
              <uax:Description>
                <uax:Text>The friction energy, in J.</uax:Text>
              </uax:Description>
            </uax:Argument>
          </uax:Body>
        </uax:ExtensionObject>
        <uax:ExtensionObject>
          <uax:TypeId>
            <uax:Identifier>i=297</uax:Identifier>
          </uax:TypeId>
          <uax:Body>
            <uax:Argument>
              <uax:Name>Note</uax:Name>
              <uax:DataType>
                <uax:Identifier>i=12</uax:Identifier>
              </uax:DataType>
              <uax:ValueRank>-1</uax:ValueRank>
              <uax:ArrayDimensions />
              <uax:Description>
                <uax:Text>A remark for the record. It may be empty.</uax:Text>
              </uax:Description>
            </uax:Argument>
          </uax:Body>
        </uax:ExtensionObject>
      </uax:ListOfExtensionObject>
    </Value>
  </UAVariable>
  <UAMethod NodeId="ns=1;s=Types/BrakeType.UndoRecord" BrowseName="1:UndoRecord" ParentNodeId="ns=1;s=Types/BrakeType">
    <DisplayName>UndoRecord</DisplayName>
    <Description>Take back the latest entry of the service record, by a new entry. It takes the role maintenance.</Description>
    <References>
      <Reference ReferenceType="HasComponent" IsForward="false">ns=1;s=Types/BrakeType</Reference>
      <Reference ReferenceType="HasModellingRule">i=78</Reference>
      <Reference ReferenceType="HasProperty">ns=1;s=Types/BrakeType.UndoRecord.InputArguments</Reference>
    </References>
  </UAMethod>
  <UAVariable NodeId="ns=1;s=Types/BrakeType.UndoRecord.InputArguments" BrowseName="InputArguments" ParentNodeId="ns=1;s=Types/BrakeType.UndoRecord" DataType="Argument" ValueRank="1" ArrayDimensions="1">
    <DisplayName>InputArguments</DisplayName>
    <Description>What the method takes.</Description>
    <References>
      <Reference ReferenceType="HasProperty" IsForward="false">ns=1;s=Types/BrakeType.UndoRecord</Reference>
      <Reference ReferenceType="HasTypeDefinition">i=68</Reference>
      <Reference ReferenceType="HasModellingRule">i=78</Reference>
    </References>
    <Value>
      <uax:ListOfExtensionObject>
        <uax:ExtensionObject>
          <uax:TypeId>
            <uax:Identifier>i=297</uax:Identifier>
          </uax:TypeId>
          <uax:Body>
            <uax:Argument>
              <uax:Name>Note</uax:Name>
              <uax:DataType>
                <uax:Identifier>i=12</uax:Identifier>
              </uax:DataType>
              <uax:ValueRank>-1</uax:ValueRank>
              <uax:ArrayDimensions />
              <uax:Description>
                <uax:Text>A remark for the record. It may be empty.</uax:Text>
              </uax:Description>
            </uax:Argument>
          </uax:Body>
        </uax:ExtensionObject>
      </uax:ListOfExtensionObject>
    </Value>
  </UAVariable>
  <UAMethod NodeId="ns=1;s=Types/BrakeType.UndoEntry" BrowseName="1:UndoEntry" ParentNodeId="ns=1;s=Types/BrakeType">
    <DisplayName>UndoEntry</DisplayName>
    <Description>Take back any entry of the service record, by a new entry. It takes the role maintenance.</Description>
    <References>
      <Reference ReferenceType="HasComponent" IsForward="false">ns=1;s=Types/BrakeType</Reference>
      <Reference ReferenceType="HasModellingRule">i=78</Reference>
      <Reference ReferenceType="HasProperty">ns=1;s=Types/BrakeType.UndoEntry.InputArguments</Reference>
    </References>
  </UAMethod>
  <UAVariable NodeId="ns=1;s=Types/BrakeType.UndoEntry.InputArguments" BrowseName="InputArguments" ParentNodeId="ns=1;s=Types/BrakeType.UndoEntry" DataType="Argument" ValueRank="1" ArrayDimensions="2">
    <DisplayName>InputArguments</DisplayName>
    <Description>What the method takes.</Description>
    <References>
      <Reference ReferenceType="HasProperty" IsForward="false">ns=1;s=Types/BrakeType.UndoEntry</Reference>
      <Reference ReferenceType="HasTypeDefinition">i=68</Reference>
      <Reference ReferenceType="HasModellingRule">i=78</Reference>
    </References>
    <Value>
      <uax:ListOfExtensionObject>
        <uax:ExtensionObject>
          <uax:TypeId>
            <uax:Identifier>i=297</uax:Identifier>
          </uax:TypeId>
          <uax:Body>
            <uax:Argument>
              <uax:Name>Entry</uax:Name>
              <uax:DataType>
                <uax:Identifier>i=7</uax:Identifier>
              </uax:DataType>
              <uax:ValueRank>-1</uax:ValueRank>
              <uax:ArrayDimensions />
              <uax:Description>
                <uax:Text>Its number in the service record.</uax:Text>
              </uax:Description>
            </uax:Argument>
          </uax:Body>
        </uax:ExtensionObject>
        <uax:ExtensionObject>
          <uax:TypeId>
            <uax:Identifier>i=297</uax:Identifier>
          </uax:TypeId>
          <uax:Body>
            <uax:Argument>
              <uax:Name>Note</uax:Name>
              <uax:DataType>
                <uax:Identifier>i=12</uax:Identifier>
              </uax:DataType>
              <uax:ValueRank>-1</uax:ValueRank>
              <uax:ArrayDimensions />
              <uax:Description>
                <uax:Text>A remark for the record. It may be empty.</uax:Text>
              </uax:Description>
            </uax:Argument>
          </uax:Body>
        </uax:ExtensionObject>
      </uax:ListOfExtensionObject>
    </Value>
  </UAVariable>
  <UAMethod NodeId="ns=1;s=Types/BrakeType.RecordInspected" BrowseName="1:RecordInspected" ParentNodeId="ns=1;s=Types/BrakeType">
    <DisplayName>RecordInspected</DisplayName>
    <Description>Record an inspection without a measurement. It takes the role maintenance.</Description>
    <References>
      <Reference ReferenceType="HasComponent" IsForward="false">ns=1;s=Types/BrakeType</Reference>
      <Reference ReferenceType="HasModellingRule">i=78</Reference>
      <Reference ReferenceType="HasProperty">ns=1;s=Types/BrakeType.RecordInspected.InputArguments</Reference>
    </References>
  </UAMethod>
  <UAVariable NodeId="ns=1;s=Types/BrakeType.RecordInspected.InputArguments" BrowseName="InputArguments" ParentNodeId="ns=1;s=Types/BrakeType.RecordInspected" DataType="Argument" ValueRank="1" ArrayDimensions="1">
    <DisplayName>InputArguments</DisplayName>
    <Description>What the method takes.</Description>
    <References>
      <Reference ReferenceType="HasProperty" IsForward="false">ns=1;s=Types/BrakeType.RecordInspected</Reference>
      <Reference ReferenceType="HasTypeDefinition">i=68</Reference>
      <Reference ReferenceType="HasModellingRule">i=78</Reference>
    </References>
    <Value>
      <uax:ListOfExtensionObject>
        <uax:ExtensionObject>
          <uax:TypeId>
            <uax:Identifier>i=297</uax:Identifier>
          </uax:TypeId>
          <uax:Body>
            <uax:Argument>
              <uax:Name>Note</uax:Name>
              <uax:DataType>
                <uax:Identifier>i=12</uax:Identifier>
              </uax:DataType>
              <uax:ValueRank>-1</uax:ValueRank>
              <uax:ArrayDimensions />
              <uax:Description>
                <uax:Text>A remark for the record. It may be empty.</uax:Text>
              </uax:Description>
            </uax:Argument>
          </uax:Body>
        </uax:ExtensionObject>
      </uax:ListOfExtensionObject>
    </Value>
  </UAVariable>
  <UAMethod NodeId="ns=1;s=Types/BrakeType.RecordTested" BrowseName="1:RecordTested" ParentNodeId="ns=1;s=Types/BrakeType">
    <DisplayName>RecordTested</DisplayName>
    <Description>Record a brake test that was made by hand. It takes the role maintenance.</Description>
    <References>
      <Reference ReferenceType="HasComponent" IsForward="false">ns=1;s=Types/BrakeType</Reference>
      <Reference ReferenceType="HasModellingRule">i=78</Reference>
      <Reference ReferenceType="HasProperty">ns=1;s=Types/BrakeType.RecordTested.InputArguments</Reference>
    </References>
  </UAMethod>
  <UAVariable NodeId="ns=1;s=Types/BrakeType.RecordTested.InputArguments" BrowseName="InputArguments" ParentNodeId="ns=1;s=Types/BrakeType.RecordTested" DataType="Argument" ValueRank="1" ArrayDimensions="2">
    <DisplayName>InputArguments</DisplayName>
    <Description>What the method takes.</Description>
    <References>
      <Reference ReferenceType="HasProperty" IsForward="false">ns=1;s=Types/BrakeType.RecordTested</Reference>
      <Reference ReferenceType="HasTypeDefinition">i=68</Reference>
      <Reference ReferenceType="HasModellingRule">i=78</Reference>
    </References>
    <Value>
      <uax:ListOfExtensionObject>
        <uax:ExtensionObject>
          <uax:TypeId>
            <uax:Identifier>i=297</uax:Identifier>
          </uax:TypeId>
          <uax:Body>
            <uax:Argument>
              <uax:Name>Torque</uax:Name>
              <uax:DataType>
                <uax:Identifier>i=11</uax:Identifier>
              </uax:DataType>
              <uax:ValueRank>-1</uax:ValueRank>
              <uax:ArrayDimensions />
              <uax:Description>
                <uax:Text>The torque that the closed brake held, in N·m.</uax:Text>
              </uax:Description>
            </uax:Argument>
          </uax:Body>
        </uax:ExtensionObject>
        <uax:ExtensionObject>
          <uax:TypeId>
            <uax:Identifier>i=297</uax:Identifier>
          </uax:TypeId>
          <uax:Body>
            <uax:Argument>
              <uax:Name>Note</uax:Name>
              <uax:DataType>
                <uax:Identifier>i=12</uax:Identifier>
              </uax:DataType>
              <uax:ValueRank>-1</uax:ValueRank>
              <uax:ArrayDimensions />
              <uax:Description>
                <uax:Text>A remark for the record. It may be empty.</uax:Text>
              </uax:Description>
            </uax:Argument>
          </uax:Body>
        </uax:ExtensionObject>
      </uax:ListOfExtensionObject>
    </Value>
  </UAVariable>
  <UAMethod NodeId="ns=1;s=Types/BrakeType.RecordCorrected" BrowseName="1:RecordCorrected" ParentNodeId="ns=1;s=Types/BrakeType">
    <DisplayName>RecordCorrected</DisplayName>
    <Description>Multiply or void the wear that was booked in a period. A time without an offset is UTC. It takes the role maintenance.</Description>
    <References>
      <Reference ReferenceType="HasComponent" IsForward="false">ns=1;s=Types/BrakeType</Reference>
      <Reference ReferenceType="HasModellingRule">i=78</Reference>
      <Reference ReferenceType="HasProperty">ns=1;s=Types/BrakeType.RecordCorrected.InputArguments</Reference>
    </References>
  </UAMethod>
  <UAVariable NodeId="ns=1;s=Types/BrakeType.RecordCorrected.InputArguments" BrowseName="InputArguments" ParentNodeId="ns=1;s=Types/BrakeType.RecordCorrected" DataType="Argument" ValueRank="1" ArrayDimensions="4">
    <DisplayName>InputArguments</DisplayName>
    <Description>What the method takes.</Description>
    <References>
      <Reference ReferenceType="HasProperty" IsForward="false">ns=1;s=Types/BrakeType.RecordCorrected</Reference>
      <Reference ReferenceType="HasTypeDefinition">i=68</Reference>
      <Reference ReferenceType="HasModellingRule">i=78</Reference>
    </References>
    <Value>
      <uax:ListOfExtensionObject>
        <uax:ExtensionObject>
          <uax:TypeId>
            <uax:Identifier>i=297</uax:Identifier>
          </uax:TypeId>
          <uax:Body>
            <uax:Argument>
              <uax:Name>Factor</uax:Name>
              <uax:DataType>
                <uax:Identifier>i=11</uax:Identifier>
              </uax:DataType>
              <uax:ValueRank>-1</uax:ValueRank>
              <uax:ArrayDimensions />
              <uax:Description>
                <uax:Text>What the wear is multiplied by; 0 voids it.</uax:Text>
              </uax:Description>
            </uax:Argument>
          </uax:Body>
        </uax:ExtensionObject>
        <uax:ExtensionObject>
          <uax:TypeId>
            <uax:Identifier>i=297</uax:Identifier>
          </uax:TypeId>
          <uax:Body>
            <uax:Argument>
              <uax:Name>From</uax:Name>
              <uax:DataType>
                <uax:Identifier>i=12</uax:Identifier>
              </uax:DataType>
              <uax:ValueRank>-1</uax:ValueRank>
              <uax:ArrayDimensions />
              <uax:Description>
                <uax:Text>An ISO 8601 time, or empty for since fitting.</uax:Text>
              </uax:Description>
            </uax:Argument>
          </uax:Body>
        </uax:ExtensionObject>
        <uax:ExtensionObject>
          <uax:TypeId>
            <uax:Identifier>i=297</uax:Identifier>
          </uax:TypeId>
          <uax:Body>
            <uax:Argument>
              <uax:Name>To</uax:Name>
              <uax:DataType>
                <uax:Identifier>i=12</uax:Identifier>
              </uax:DataType>
              <uax:ValueRank>-1</uax:ValueRank>
              <uax:ArrayDimensions />
              <uax:Description>
                <uax:Text>An ISO 8601 time, or empty for until now.</uax:Text>
              </uax:Description>
            </uax:Argument>
          </uax:Body>
        </uax:ExtensionObject>
        <uax:ExtensionObject>
          <uax:TypeId>
            <uax:Identifier>i=297</uax:Identifier>
          </uax:TypeId>
          <uax:Body>
            <uax:Argument>
              <uax:Name>Note</uax:Name>
              <uax:DataType>
                <uax:Identifier>i=12</uax:Identifier>
              </uax:DataType>
              <uax:ValueRank>-1</uax:ValueRank>
              <uax:ArrayDimensions />
              <uax:Description>
                <uax:Text>Why the wear was wrong. It must not be empty.</uax:Text>
              </uax:Description>
            </uax:Argument>
          </uax:Body>
        </uax:ExtensionObject>
      </uax:ListOfExtensionObject>
    </Value>
  </UAVariable>
  <UAMethod NodeId="ns=1;s=Types/BrakeType.AcceptCount" BrowseName="1:AcceptCount" ParentNodeId="ns=1;s=Types/BrakeType">
    <DisplayName>AcceptCount</DisplayName>
    <Description>Book the operations that counter_implausible holds back. It takes the role maintenance.</Description>
    <References>
      <Reference ReferenceType="HasComponent" IsForward="false">ns=1;s=Types/BrakeType</Reference>
      <Reference ReferenceType="HasModellingRule">i=78</Reference>
      <Reference ReferenceType="HasProperty">ns=1;s=Types/BrakeType.AcceptCount.InputArguments</Reference>
    </References>
  </UAMethod>
  <UAVariable NodeId="ns=1;s=Types/BrakeType.AcceptCount.InputArguments" BrowseName="InputArguments" ParentNodeId="ns=1;s=Types/BrakeType.AcceptCount" DataType="Argument" ValueRank="1" ArrayDimensions="2">
    <DisplayName>InputArguments</DisplayName>
    <Description>What the method takes.</Description>
    <References>
      <Reference ReferenceType="HasProperty" IsForward="false">ns=1;s=Types/BrakeType.AcceptCount</Reference>
      <Reference ReferenceType="HasTypeDefinition">i=68</Reference>
      <Reference ReferenceType="HasModellingRule">i=78</Reference>
    </References>
    <Value>
      <uax:ListOfExtensionObject>
        <uax:ExtensionObject>
          <uax:TypeId>
            <uax:Identifier>i=297</uax:Identifier>
          </uax:TypeId>
          <uax:Body>
            <uax:Argument>
              <uax:Name>Operations</uax:Name>
              <uax:DataType>
                <uax:Identifier>i=7</uax:Identifier>
              </uax:DataType>
              <uax:ValueRank>-1</uax:ValueRank>
              <uax:ArrayDimensions />
              <uax:Description>
                <uax:Text>How many to book, or 0 for all that are held.</uax:Text>
              </uax:Description>
            </uax:Argument>
          </uax:Body>
        </uax:ExtensionObject>
        <uax:ExtensionObject>
          <uax:TypeId>
            <uax:Identifier>i=297</uax:Identifier>
          </uax:TypeId>
          <uax:Body>
            <uax:Argument>
              <uax:Name>Note</uax:Name>
              <uax:DataType>
                <uax:Identifier>i=12</uax:Identifier>
              </uax:DataType>
              <uax:ValueRank>-1</uax:ValueRank>
              <uax:ArrayDimensions />
              <uax:Description>
                <uax:Text>A remark for the record. It may be empty.</uax:Text>
              </uax:Description>
            </uax:Argument>
          </uax:Body>
        </uax:ExtensionObject>
      </uax:ListOfExtensionObject>
    </Value>
  </UAVariable>
  <UAMethod NodeId="ns=1;s=Types/BrakeType.RejectCount" BrowseName="1:RejectCount" ParentNodeId="ns=1;s=Types/BrakeType">
    <DisplayName>RejectCount</DisplayName>
    <Description>Drop the operations that counter_implausible holds back. It takes the role maintenance.</Description>
    <References>
      <Reference ReferenceType="HasComponent" IsForward="false">ns=1;s=Types/BrakeType</Reference>
      <Reference ReferenceType="HasModellingRule">i=78</Reference>
      <Reference ReferenceType="HasProperty">ns=1;s=Types/BrakeType.RejectCount.InputArguments</Reference>
    </References>
  </UAMethod>
  <UAVariable NodeId="ns=1;s=Types/BrakeType.RejectCount.InputArguments" BrowseName="InputArguments" ParentNodeId="ns=1;s=Types/BrakeType.RejectCount" DataType="Argument" ValueRank="1" ArrayDimensions="1">
    <DisplayName>InputArguments</DisplayName>
    <Description>What the method takes.</Description>
    <References>
      <Reference ReferenceType="HasProperty" IsForward="false">ns=1;s=Types/BrakeType.RejectCount</Reference>
      <Reference ReferenceType="HasTypeDefinition">i=68</Reference>
      <Reference ReferenceType="HasModellingRule">i=78</Reference>
    </References>
    <Value>
      <uax:ListOfExtensionObject>
        <uax:ExtensionObject>
          <uax:TypeId>
            <uax:Identifier>i=297</uax:Identifier>
          </uax:TypeId>
          <uax:Body>
            <uax:Argument>
              <uax:Name>Note</uax:Name>
              <uax:DataType>
                <uax:Identifier>i=12</uax:Identifier>
              </uax:DataType>
              <uax:ValueRank>-1</uax:ValueRank>
              <uax:ArrayDimensions />
              <uax:Description>
                <uax:Text>A remark for the record. It may be empty.</uax:Text>
              </uax:Description>
            </uax:Argument>
          </uax:Body>
        </uax:ExtensionObject>
      </uax:ListOfExtensionObject>
    </Value>
  </UAVariable>
  <UAObjectType NodeId="ns=1;s=Types/BrakeServiceType" BrowseName="1:BrakeServiceType">
    <DisplayName>BrakeServiceType</DisplayName>
    <Description>The service that supervises the brakes.</Description>
    <References>
      <Reference ReferenceType="HasSubtype" IsForward="false">i=58</Reference>
      <Reference ReferenceType="HasComponent">ns=1;s=Types/BrakeServiceType.Simulated</Reference>
      <Reference ReferenceType="HasComponent">ns=1;s=Types/BrakeServiceType.Alarms</Reference>
      <Reference ReferenceType="HasComponent">ns=1;s=Types/BrakeServiceType.AcknowledgeAlarm</Reference>
      <Reference ReferenceType="GeneratesEvent">ns=1;s=Types/BrakeAlarmType</Reference>
    </References>
  </UAObjectType>
  <UAVariable NodeId="ns=1;s=Types/BrakeServiceType.Simulated" BrowseName="1:Simulated" ParentNodeId="ns=1;s=Types/BrakeServiceType" DataType="Boolean">
    <DisplayName>Simulated</DisplayName>
    <Description>The plant is a simulated one.</Description>
    <References>
      <Reference ReferenceType="HasComponent" IsForward="false">ns=1;s=Types/BrakeServiceType</Reference>
      <Reference ReferenceType="HasTypeDefinition">i=63</Reference>
      <Reference ReferenceType="HasModellingRule">i=78</Reference>
    </References>
  </UAVariable>
  <UAObject NodeId="ns=1;s=Types/BrakeServiceType.Alarms" BrowseName="1:Alarms" ParentNodeId="ns=1;s=Types/BrakeServiceType">
    <DisplayName>Alarms</DisplayName>
    <Description>True while the alarm is active, for clients that have only tags.</Description>
    <References>
      <Reference ReferenceType="HasComponent" IsForward="false">ns=1;s=Types/BrakeServiceType</Reference>
      <Reference ReferenceType="HasTypeDefinition">i=61</Reference>
      <Reference ReferenceType="HasModellingRule">i=78</Reference>
      <Reference ReferenceType="HasComponent">ns=1;s=Types/BrakeServiceType.Alarms.storage_failed</Reference>
    </References>
  </UAObject>
  <UAVariable NodeId="ns=1;s=Types/BrakeServiceType.Alarms.storage_failed" BrowseName="1:storage_failed" ParentNodeId="ns=1;s=Types/BrakeServiceType.Alarms" DataType="Boolean">
    <DisplayName>storage_failed</DisplayName>
    <Description>Storage failed. The ledger cannot be written. This alarm belongs to the service, not to a brake. Free or repair the disk without stopping the daemon: it then writes its backlog.</Description>
    <References>
      <Reference ReferenceType="HasComponent" IsForward="false">ns=1;s=Types/BrakeServiceType.Alarms</Reference>
      <Reference ReferenceType="HasTypeDefinition">i=63</Reference>
      <Reference ReferenceType="HasModellingRule">i=78</Reference>
    </References>
  </UAVariable>
  <UAMethod NodeId="ns=1;s=Types/BrakeServiceType.AcknowledgeAlarm" BrowseName="1:AcknowledgeAlarm" ParentNodeId="ns=1;s=Types/BrakeServiceType">
    <DisplayName>AcknowledgeAlarm</DisplayName>
    <Description>Acknowledge an alarm by its name, for clients without Alarms &amp; Conditions. It takes the role operator.</Description>
    <References>
      <Reference ReferenceType="HasComponent" IsForward="false">ns=1;s=Types/BrakeServiceType</Reference>
      <Reference ReferenceType="HasModellingRule">i=78</Reference>
      <Reference ReferenceType="HasProperty">ns=1;s=Types/BrakeServiceType.AcknowledgeAlarm.InputArguments</Reference>
    </References>
  </UAMethod>
  <UAVariable NodeId="ns=1;s=Types/BrakeServiceType.AcknowledgeAlarm.InputArguments" BrowseName="InputArguments" ParentNodeId="ns=1;s=Types/BrakeServiceType.AcknowledgeAlarm" DataType="Argument" ValueRank="1" ArrayDimensions="2">
    <DisplayName>InputArguments</DisplayName>
    <Description>What the method takes.</Description>
    <References>
      <Reference ReferenceType="HasProperty" IsForward="false">ns=1;s=Types/BrakeServiceType.AcknowledgeAlarm</Reference>
      <Reference ReferenceType="HasTypeDefinition">i=68</Reference>
      <Reference ReferenceType="HasModellingRule">i=78</Reference>
    </References>
    <Value>
      <uax:ListOfExtensionObject>
        <uax:ExtensionObject>
          <uax:TypeId>
            <uax:Identifier>i=297</uax:Identifier>
          </uax:TypeId>
          <uax:Body>
            <uax:Argument>
              <uax:Name>Alarm</uax:Name>
              <uax:DataType>
                <uax:Identifier>i=12</uax:Identifier>
              </uax:DataType>
              <uax:ValueRank>-1</uax:ValueRank>
              <uax:ArrayDimensions />
              <uax:Description>
                <uax:Text>Its name, as under Alarms.</uax:Text>
              </uax:Description>
            </uax:Argument>
          </uax:Body>
        </uax:ExtensionObject>
        <uax:ExtensionObject>
          <uax:TypeId>
            <uax:Identifier>i=297</uax:Identifier>
          </uax:TypeId>
          <uax:Body>
            <uax:Argument>
              <uax:Name>Note</uax:Name>
              <uax:DataType>
                <uax:Identifier>i=12</uax:Identifier>
              </uax:DataType>
              <uax:ValueRank>-1</uax:ValueRank>
              <uax:ArrayDimensions />
              <uax:Description>
                <uax:Text>A remark for the record. It may be empty.</uax:Text>
              </uax:Description>
            </uax:Argument>
          </uax:Body>
        </uax:ExtensionObject>
      </uax:ListOfExtensionObject>
    </Value>
  </UAVariable>
  <UAObjectType NodeId="ns=1;s=Types/BrakeAlarmType" BrowseName="1:BrakeAlarmType">
    <DisplayName>BrakeAlarmType</DisplayName>
    <Description>An alarm of a brake, or of the service.</Description>
    <References>
      <Reference ReferenceType="HasSubtype" IsForward="false">i=2915</Reference>
      <Reference ReferenceType="HasProperty">ns=1;s=Types/BrakeAlarmType.HealthClass</Reference>
      <Reference ReferenceType="HasProperty">ns=1;s=Types/BrakeAlarmType.BlocksStart</Reference>
      <Reference ReferenceType="HasProperty">ns=1;s=Types/BrakeAlarmType.Remedy</Reference>
    </References>
  </UAObjectType>
  <UAVariable NodeId="ns=1;s=Types/BrakeAlarmType.HealthClass" BrowseName="1:HealthClass" ParentNodeId="ns=1;s=Types/BrakeAlarmType" DataType="String">
    <DisplayName>HealthClass</DisplayName>
    <Description>The alarm's class by NAMUR NE 107: F, C, S or M.</Description>
    <References>
      <Reference ReferenceType="HasProperty" IsForward="false">ns=1;s=Types/BrakeAlarmType</Reference>
      <Reference ReferenceType="HasTypeDefinition">i=68</Reference>
      <Reference ReferenceType="HasModellingRule">i=78</Reference>
    </References>
  </UAVariable>
  <UAVariable NodeId="ns=1;s=Types/BrakeAlarmType.BlocksStart" BrowseName="1:BlocksStart" ParentNodeId="ns=1;s=Types/BrakeAlarmType" DataType="Boolean">
    <DisplayName>BlocksStart</DisplayName>
    <Description>OkToStart is false while this alarm is active.</Description>
    <References>
      <Reference ReferenceType="HasProperty" IsForward="false">ns=1;s=Types/BrakeAlarmType</Reference>
      <Reference ReferenceType="HasTypeDefinition">i=68</Reference>
      <Reference ReferenceType="HasModellingRule">i=78</Reference>
    </References>
  </UAVariable>
  <UAVariable NodeId="ns=1;s=Types/BrakeAlarmType.Remedy" BrowseName="1:Remedy" ParentNodeId="ns=1;s=Types/BrakeAlarmType" DataType="String">
    <DisplayName>Remedy</DisplayName>
    <Description>What to do about it.</Description>
    <References>
      <Reference ReferenceType="HasProperty" IsForward="false">ns=1;s=Types/BrakeAlarmType</Reference>
      <Reference ReferenceType="HasTypeDefinition">i=68</Reference>
      <Reference ReferenceType="HasModellingRule">i=78</Reference>
    </References>
  </UAVariable>
  <UAObjectType NodeId="ns=1;s=Types/BrakeStopEventType" BrowseName="1:BrakeStopEventType">
    <DisplayName>BrakeStopEventType</DisplayName>
    <Description>A brake engaged at speed, and that was booked.</Description>
    <References>
      <Reference ReferenceType="HasSubtype" IsForward="false">i=2041</Reference>
      <Reference ReferenceType="HasProperty">ns=1;s=Types/BrakeStopEventType.Energy</Reference>
      <Reference ReferenceType="HasProperty">ns=1;s=Types/BrakeStopEventType.Method</Reference>
      <Reference ReferenceType="HasProperty">ns=1;s=Types/BrakeStopEventType.Estimated</Reference>
      <Reference ReferenceType="HasProperty">ns=1;s=Types/BrakeStopEventType.Count</Reference>
      <Reference ReferenceType="HasProperty">ns=1;s=Types/BrakeStopEventType.Speed</Reference>
      <Reference ReferenceType="HasProperty">ns=1;s=Types/BrakeStopEventType.Torque</Reference>
      <Reference ReferenceType="HasProperty">ns=1;s=Types/BrakeStopEventType.BrakingTime</Reference>
      <Reference ReferenceType="HasProperty">ns=1;s=Types/BrakeStopEventType.StoppingAngle</Reference>
      <Reference ReferenceType="HasProperty">ns=1;s=Types/BrakeStopEventType.EngageTime</Reference>
      <Reference ReferenceType="HasProperty">ns=1;s=Types/BrakeStopEventType.ReleaseTime</Reference>
      <Reference ReferenceType="HasProperty">ns=1;s=Types/BrakeStopEventType.TimeResolution</Reference>
      <Reference ReferenceType="HasProperty">ns=1;s=Types/BrakeStopEventType.EnergyLow</Reference>
      <Reference ReferenceType="HasProperty">ns=1;s=Types/BrakeStopEventType.EnergyHigh</Reference>
      <Reference ReferenceType="HasProperty">ns=1;s=Types/BrakeStopEventType.LoadTorque</Reference>
    </References>
  </UAObjectType>
  <UAVariable NodeId="ns=1;s=Types/BrakeStopEventType.Energy" BrowseName="1:Energy" ParentNodeId="ns=1;s=Types/BrakeStopEventType" DataType="Double">
    <DisplayName>Energy</DisplayName>
    <Description>The friction energy booked for the stop. In J.</Description>
    <References>
      <Reference ReferenceType="HasProperty" IsForward="false">ns=1;s=Types/BrakeStopEventType</Reference>
      <Reference ReferenceType="HasTypeDefinition">i=68</Reference>
      <Reference ReferenceType="HasModellingRule">i=78</Reference>
    </References>
  </UAVariable>
  <UAVariable NodeId="ns=1;s=Types/BrakeStopEventType.Method" BrowseName="1:Method" ParentNodeId="ns=1;s=Types/BrakeStopEventType" DataType="String">
    <DisplayName>Method</DisplayName>
    <Description>How the energy was obtained.</Description>
    <References>
      <Reference ReferenceType="HasProperty" IsForward="false">ns=1;s=Types/BrakeStopEventType</Reference>
      <Reference ReferenceType="HasTypeDefinition">i=68</Reference>
      <Reference ReferenceType="HasModellingRule">i=78</Reference>
    </References>
  </UAVariable>
  <UAVariable NodeId="ns=1;s=Types/BrakeStopEventType.Estimated" BrowseName="1:Estimated" ParentNodeId="ns=1;s=Types/BrakeStopEventType" DataType="Boolean">
    <DisplayName>Estimated</DisplayName>
    <Description>The stop was not seen.</Description>
    <References>
      <Reference ReferenceType="HasProperty" IsForward="false">ns=1;s=Types/BrakeStopEventType</Reference>
      <Reference ReferenceType="HasTypeDefinition">i=68</Reference>
      <Reference ReferenceType="HasModellingRule">i=78</Reference>
    </References>
  </UAVariable>
  <UAVariable NodeId="ns=1;s=Types/BrakeStopEventType.Count" BrowseName="1:Count" ParentNodeId="ns=1;s=Types/BrakeStopEventType" DataType="Int64">
    <DisplayName>Count</DisplayName>
    <Description>1, or more where missed stops were booked together.</Description>
    <References>
      <Reference ReferenceType="HasProperty" IsForward="false">ns=1;s=Types/BrakeStopEventType</Reference>
      <Reference ReferenceType="HasTypeDefinition">i=68</Reference>
      <Reference ReferenceType="HasModellingRule">i=78</Reference>
    </References>
  </UAVariable>
  <UAVariable NodeId="ns=1;s=Types/BrakeStopEventType.Speed" BrowseName="1:Speed" ParentNodeId="ns=1;s=Types/BrakeStopEventType" DataType="Double">
    <DisplayName>Speed</DisplayName>
    <Description>The speed when torque began. In rpm.</Description>
    <References>
      <Reference ReferenceType="HasProperty" IsForward="false">ns=1;s=Types/BrakeStopEventType</Reference>
      <Reference ReferenceType="HasTypeDefinition">i=68</Reference>
      <Reference ReferenceType="HasModellingRule">i=78</Reference>
    </References>
  </UAVariable>
  <UAVariable NodeId="ns=1;s=Types/BrakeStopEventType.Torque" BrowseName="1:Torque" ParentNodeId="ns=1;s=Types/BrakeStopEventType" DataType="Double">
    <DisplayName>Torque</DisplayName>
    <Description>The torque measured from the deceleration. In N·m.</Description>
    <References>
      <Reference ReferenceType="HasProperty" IsForward="false">ns=1;s=Types/BrakeStopEventType</Reference>
      <Reference ReferenceType="HasTypeDefinition">i=68</Reference>
      <Reference ReferenceType="HasModellingRule">i=78</Reference>
    </References>
  </UAVariable>
  <UAVariable NodeId="ns=1;s=Types/BrakeStopEventType.BrakingTime" BrowseName="1:BrakingTime" ParentNodeId="ns=1;s=Types/BrakeStopEventType" DataType="Double">
    <DisplayName>BrakingTime</DisplayName>
    <Description>From when torque began to standstill. In s.</Description>
    <References>
      <Reference ReferenceType="HasProperty" IsForward="false">ns=1;s=Types/BrakeStopEventType</Reference>
      <Reference ReferenceType="HasTypeDefinition">i=68</Reference>
      <Reference ReferenceType="HasModellingRule">i=78</Reference>
    </References>
  </UAVariable>
  <UAVariable NodeId="ns=1;s=Types/BrakeStopEventType.StoppingAngle" BrowseName="1:StoppingAngle" ParentNodeId="ns=1;s=Types/BrakeStopEventType" DataType="Double">
    <DisplayName>StoppingAngle</DisplayName>
    <Description>The angle that the shaft still turned. In °.</Description>
    <References>
      <Reference ReferenceType="HasProperty" IsForward="false">ns=1;s=Types/BrakeStopEventType</Reference>
      <Reference ReferenceType="HasTypeDefinition">i=68</Reference>
      <Reference ReferenceType="HasModellingRule">i=78</Reference>
    </References>
  </UAVariable>
  <UAVariable NodeId="ns=1;s=Types/BrakeStopEventType.EngageTime" BrowseName="1:EngageTime" ParentNodeId="ns=1;s=Types/BrakeStopEventType" DataType="Double">
    <DisplayName>EngageTime</DisplayName>
    <Description>From the command until it had closed. In s.</Description>
    <References>
      <Reference ReferenceType="HasProperty" IsForward="false">ns=1;s=Types/BrakeStopEventType</Reference>
      <Reference ReferenceType="HasTypeDefinition">i=68</Reference>
      <Reference ReferenceType="HasModellingRule">i=78</Reference>
    </References>
  </UAVariable>
  <UAVariable NodeId="ns=1;s=Types/BrakeStopEventType.ReleaseTime" BrowseName="1:ReleaseTime" ParentNodeId="ns=1;s=Types/BrakeStopEventType" DataType="Double">
    <DisplayName>ReleaseTime</DisplayName>
    <Description>The same for the release before it. In s.</Description>
    <References>
      <Reference ReferenceType="HasProperty" IsForward="false">ns=1;s=Types/BrakeStopEventType</Reference>
      <Reference ReferenceType="HasTypeDefinition">i=68</Reference>
      <Reference ReferenceType="HasModellingRule">i=78</Reference>
    </References>
  </UAVariable>
  <UAVariable NodeId="ns=1;s=Types/BrakeStopEventType.TimeResolution" BrowseName="1:TimeResolution" ParentNodeId="ns=1;s=Types/BrakeStopEventType" DataType="Double">
    <DisplayName>TimeResolution</DisplayName>
    <Description>The sample interval of these times. In s.</Description>
    <References>
      <Reference ReferenceType="HasProperty" IsForward="false">ns=1;s=Types/BrakeStopEventType</Reference>
      <Reference ReferenceType="HasTypeDefinition">i=68</Reference>
      <Reference ReferenceType="HasModellingRule">i=78</Reference>
    </References>
  </UAVariable>
  <UAVariable NodeId="ns=1;s=Types/BrakeStopEventType.EnergyLow" BrowseName="1:EnergyLow" ParentNodeId="ns=1;s=Types/BrakeStopEventType" DataType="Double">
    <DisplayName>EnergyLow</DisplayName>
    <Description>The low end of the energy's range. In J.</Description>
    <References>
      <Reference ReferenceType="HasProperty" IsForward="false">ns=1;s=Types/BrakeStopEventType</Reference>
      <Reference ReferenceType="HasTypeDefinition">i=68</Reference>
      <Reference ReferenceType="HasModellingRule">i=78</Reference>
    </References>
  </UAVariable>
  <UAVariable NodeId="ns=1;s=Types/BrakeStopEventType.EnergyHigh" BrowseName="1:EnergyHigh" ParentNodeId="ns=1;s=Types/BrakeStopEventType" DataType="Double">
    <DisplayName>EnergyHigh</DisplayName>
    <Description>The high end of the energy's range. In J.</Description>
    <References>
      <Reference ReferenceType="HasProperty" IsForward="false">ns=1;s=Types/BrakeStopEventType</Reference>
      <Reference ReferenceType="HasTypeDefinition">i=68</Reference>
      <Reference ReferenceType="HasModellingRule">i=78</Reference>
    </References>
  </UAVariable>
  <UAVariable NodeId="ns=1;s=Types/BrakeStopEventType.LoadTorque" BrowseName="1:LoadTorque" ParentNodeId="ns=1;s=Types/BrakeStopEventType" DataType="Double">
    <DisplayName>LoadTorque</DisplayName>
    <Description>The load's torque in the stop, where it was measured or estimated. In N·m.</Description>
    <References>
      <Reference ReferenceType="HasProperty" IsForward="false">ns=1;s=Types/BrakeStopEventType</Reference>
      <Reference ReferenceType="HasTypeDefinition">i=68</Reference>
      <Reference ReferenceType="HasModellingRule">i=78</Reference>
    </References>
  </UAVariable>
  <UAObject NodeId="ns=1;s=Objects/Brakes" BrowseName="1:Brakes" EventNotifier="1">
    <DisplayName>Brakes</DisplayName>
    <Description>Every supervised brake, by its name.</Description>
    <References>
      <Reference ReferenceType="HasTypeDefinition">i=61</Reference>
      <Reference ReferenceType="Organizes" IsForward="false">i=85</Reference>
      <Reference ReferenceType="HasNotifier" IsForward="false">i=2253</Reference>
    </References>
  </UAObject>
</UANodeSet>
