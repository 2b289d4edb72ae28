<?xml version="1.0" encoding="UTF-8"?>
<document title="Sales review {{Year}}" author="Tidewater Roasters" lang="en-GB" locale="en-GB" currency="GBP"
          size="A4" margin="26mm 24mm" font-size="10.5" line-height="1.4" color="#1f2933"
          xmlns:xsi="http://www.w3.org/2001/XMLSchema-instance" xsi:noNamespaceSchemaLocation="../schema/fanfold.xsd">
  <data sample="../samples/report.json">
    <source name="Regions">
      <computed name="Revenue" value="{{sum 'Quarters' 'Revenue'}}"/>
      <computed name="Profit" value="{{sum 'Quarters' 'Profit'}}"/>
    </source>
    <source name="Quarters">
      <computed name="Profit" value="{{sub Revenue Cost}}"/>
    </source>
  </data>

  <style for="heading" numbering="1.1" color="#14504a"/>
  <style for="heading" level="1" font-size="20" font-weight="600" margin="26 0 8"/>
  <style for="heading" level="2" font-size="13" margin="20 0 5"/>
  <style for="caption" font-size="9" color="#667480" margin="6 0"/>
  <style for="chart" font-size="8.5"/>
  <style for="toc" level="1" margin-top="7"/>
  <style for="cell" padding="4 8"/>
  <style name="body" margin-bottom="8" text-align="justify" hyphens="auto"/>
  <style name="head" font-weight="600" color="white" background="#14504a"/>

  <section page-numbering="A" background="#14504a" color="#f3e7d3">
    <area x="24mm" y="95mm">
      <p font-size="13" letter-spacing="2" text-transform="uppercase">Tidewater Roasters</p>
      <p font-size="52" font-weight="300" line-height="1.05" margin="14 0 20">Sales review<br/>{{Year}}</p>
      <rule width="60" border-top="2 solid #d9a441" margin="0 0 14"/>
      <p font-size="12">{{date Published "long"}}</p>
    </area>
  </section>

  <section page-start="1">
    <footer font-size="8.5" color="#667480">Sales review {{Year}}<leader pattern=" "/><page-number/></footer>

    <heading numbering="none">Contents</heading>
    <toc/>
    <heading level="2" numbering="none" margin-top="30" bookmark="false">Figures</heading>
    <toc of="Figure"/>
    <heading level="2" numbering="none" margin-top="30" bookmark="false">Tables</heading>
    <toc of="Table"/>

    <heading>Summary</heading>
    <p class="body">
      Revenue for {{Year}} was <b>{{currency (sum "Regions" "Revenue") decimals=0}}</b> across {{words (count "Regions")}} regions, with a
      gross profit of {{currency (sum "Regions" "Profit") decimals=0}}. <ref to="shares" show="label"/> shows where it was earned.
      Section <ref to="regions" show="number"/> goes through the regions in turn, and our plans for next year are on page <ref to="plans"/>.
    </p>
    <box keep-together="true" margin="14 0">
      <chart type="pie" source="Regions" label="Name" value="Revenue" format="¤#,##0" colors="#14504a #d9a441 #7fb2a8" height="170" alt="Revenue by region"/>
      <caption id="shares">Revenue by region</caption>
    </box>

    <heading id="regions">Regions</heading>
    {{TableStart:Regions}}
    <heading level="2">{{Name}}</heading>
    <p class="body">{{Commentary}}</p>
    <caption label="Table" keep-with-next="true">{{Name}} by quarter</caption>
    <table stripe="#f3f6f5" text-align="right" font-size="9.5" keep-together="true">
      <column text-align="left" role="rowheader"/><column/><column/><column/><column/>
      <header><row class="head"><cell>Quarter</cell><cell>Orders</cell><cell>Revenue</cell><cell>Profit</cell><cell>Margin</cell></row></header>
      <row>
        <cell>{{TableStart:Quarters}}{{Quarter}}</cell>
        <cell>{{number Orders}}</cell>
        <cell>{{currency Revenue decimals=0}}</cell>
        <cell>{{currency Profit decimals=0}}</cell>
        <cell>{{percent (div Profit Revenue) "0.0%"}}{{TableEnd:Quarters}}</cell>
      </row>
      <footer>
        <row font-weight="bold" border-top="0.75 solid #14504a">
          <cell>Year</cell>
          <cell>{{number (sum "Quarters" "Orders")}}</cell>
          <cell>{{currency Revenue decimals=0}}</cell>
          <cell>{{currency Profit decimals=0}}</cell>
          <cell>{{percent (div Profit Revenue) "0.0%"}}</cell>
        </row>
      </footer>
    </table>
    <box keep-together="true" margin="16 0 0">
      <chart type="line" source="Quarters" label="Quarter" value="Revenue, Profit" format="¤#,##0" colors="#14504a #d9a441" height="130" alt="Revenue and profit by quarter"/>
      <caption>Revenue and profit, {{Name}}</caption>
    </box>
    {{TableEnd:Regions}}

    <heading id="plans">Plans for {{add Year 1}}</heading>
    <list numbering="1.">
      <style for="item" margin-bottom="4"/>
      <item>
        Add roasting capacity before the summer.
        <list numbering="(a)" margin-top="4">
          <item>Install the second roaster in March.</item>
          <item>Train a second shift by May.</item>
        </list>
      </item>
      <item>Ship export orders together, once a month.</item>
      <item>Extend the loan of brewing equipment to every region.</item>
    </list>
  </section>
</document>
