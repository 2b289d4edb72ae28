<?xml version="1.0" encoding="UTF-8"?>
<document title="Statement {{Account}}" author="Tidewater Roasters" lang="en-GB" locale="en-GB" currency="GBP" font-size="9.5" color="#1f2933"
          xmlns:xsi="http://www.w3.org/2001/XMLSchema-instance" xsi:noNamespaceSchemaLocation="../schema/fanfold.xsd">
  <data sample="../samples/statements.json">
    <source name="Statement" from="statements" key="Account">
      <computed name="Closing" value="{{add Opening (sum 'Entries' 'Amount')}}"/>
    </source>
    <source name="Entries">
      <computed name="Month" value="{{date Date 'MMMM yyyy'}}"/>
    </source>
  </data>

  <style name="brand" color="#14504a" font-weight="bold"/>
  <style name="muted" color="#667480"/>
  <style name="label" color="#667480" font-size="7.5" font-weight="600" letter-spacing="0.6" text-transform="uppercase"/>

  {{GroupStart:Statement}}
  <section size="A4" margin="18mm 18mm 20mm">
    <header on="not-first" margin="10mm 0 4mm">
      <p class="muted"><span class="brand">Tidewater Roasters</span><leader pattern=" "/>{{Name}}, account {{Account}}</p>
    </header>
    <footer on="last" border-top="0.75 dashed #98a4ae" padding="14 0 16" margin-top="12">
      <box layout="row" gap="18">
        <box width="3*">
          <p class="brand" font-size="13" margin-bottom="4">Payment slip</p>
          <p>Pay Tidewater Roasters Ltd<br/>Sort code 00-00-00, account 00000000</p>
          <p class="muted" margin-top="6">Scan the code to pay online, or return this slip.</p>
        </box>
        <box width="2*">
          <p class="label">Reference</p>
          <p font-size="11" margin-bottom="8">{{Account}}</p>
          <p class="label">Amount due by {{date (addDays To 30) "d MMM yyyy"}}</p>
          <p class="brand" font-size="16">{{currency Closing}}</p>
        </box>
        <barcode type="qrcode" width="30mm" value="https://pay.tidewater.example/{{Account}}?amount={{Closing}}" alt="Pay online"/>
      </box>
    </footer>
    <footer class="muted" font-size="8">
      <p>Questions? accounts@tidewater.example<leader pattern=" "/>Page <page-number/> of <page-count/></p>
    </footer>

    <box layout="row" gap="12">
      <image src="logo.svg" width="44" alt="Tidewater Roasters"/>
      <box>
        <p class="brand" font-size="14" line-height="1.2">Tidewater Roasters</p>
        <p class="muted" font-size="9">The Old Sail Loft, Penryn TR10 8AE<br/>accounts@tidewater.example</p>
      </box>
      <box text-align="right">
        <heading bookmark="{{Account}} {{Name}}" font-size="26" font-weight="300" line-height="1" margin="0 0 3">Statement</heading>
        <p font-weight="600">{{date From "d MMMM"}} to {{date To "d MMMM yyyy"}}</p>
      </box>
    </box>

    <box layout="row" gap="28" margin="28 0 18">
      <box>
        <p class="label" margin-bottom="3">Account {{Account}}</p>
        <p font-weight="600" font-size="11">{{Name}}</p>
        <p>{{Address}}</p>
        <box background="#eef5f3" border-radius="6" padding="10 14" margin-top="14" width="165">
          <p class="label">Balance due</p>
          <p class="brand" font-size="22">{{currency Closing}}</p>
        </box>
      </box>
      <chart type="bar" source="Months" label="Month" value="Invoiced, Paid" format="¤#,##0" colors="#14504a #d9a441"
             width="260" height="135" font-size="8" alt="Amounts invoiced and paid in each month"/>
    </box>

    <table>
      <style for="cell" padding="3.5 5" border-bottom="0.5 solid #e3e7ea"/>
      <style name="carry" font-weight="600" background="#eef5f3"/>
      <column width="48"/>
      <column width="66"/>
      <column width="*"/>
      <column width="68" text-align="right"/>
      <column width="68" text-align="right"/>
      <column width="72" text-align="right"/>
      <header>
        <row class="label" border-bottom="1 solid #14504a">
          <cell>Date</cell><cell>Reference</cell><cell>Description</cell><cell>Charges</cell><cell>Credits</cell><cell>Balance</cell>
        </row>
      </header>
      <header on="first">
        <row class="carry"><cell colspan="5" role="rowheader">Opening balance</cell><cell>{{currency Opening}}</cell></row>
      </header>
      <header on="not-first">
        <row class="carry"><cell colspan="5">Brought forward</cell><cell><total of="balance" start="{{Opening}}" format="currency"/></cell></row>
      </header>
      <footer on="not-last">
        <row class="carry"><cell colspan="5">Carried forward</cell><cell><total of="balance" start="{{Opening}}" format="currency"/></cell></row>
      </footer>
      <footer on="last">
        <row class="carry brand" border-top="1 solid #14504a"><cell colspan="5" role="rowheader">Closing balance</cell><cell>{{currency Closing}}</cell></row>
      </footer>

      {{GroupStart:Entries by="Month"}}
      <row repeat="true" class="brand" padding-top="9"><cell colspan="6">{{Month}}</cell></row>
      {{TableStart:Entries}}
      <row>
        <tally name="balance" value="{{Amount}}"/>
        <cell>{{date Date "d MMM"}}</cell>
        <cell class="muted">{{Reference}}</cell>
        <cell>{{Description}}</cell>
        <cell>{{#if (gt Amount 0)}}{{currency Amount}}{{/if}}</cell>
        <cell>{{#if (lt Amount 0)}}{{currency (abs Amount)}}{{/if}}</cell>
        <cell><total of="balance" start="{{Opening}}" format="currency"/></cell>
      </row>
      {{TableEnd:Entries}}
      {{GroupEnd:Entries}}
    </table>
  </section>
  {{GroupEnd:Statement}}
</document>
