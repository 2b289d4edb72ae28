<?xml version="1.0" encoding="UTF-8"?>
<document title="{{t 'title' number=Number}}" author="Meridian Fairs"
          locale="{{Locale}}" currency="{{Currency}}" lang="locale" direction="locale"
          font-family="Source Sans 3, IBM Plex Sans Arabic" font-size="10.5" line-height="1.45" color="#2e2422"
          xmlns:xsi="http://www.w3.org/2001/XMLSchema-instance" xsi:noNamespaceSchemaLocation="../schema/fanfold.xsd">
  <messages src="messages"/>
  <font family="IBM Plex Sans Arabic" src="fonts/IBMPlexSansArabic-Regular.woff2"/>
  <font family="IBM Plex Sans Arabic" src="fonts/IBMPlexSansArabic-SemiBold.woff2"/>

  <data sample="../samples/multilingual.json">
    <source name="Invoice" key="Number">
      <computed name="Net" value="{{sum 'Line' 'Amount'}}"/>
      <computed name="Vat" value="{{round (mul Net VatRate) 2}}"/>
      <computed name="Total" value="{{add Net Vat}}"/>
    </source>
    <source name="Line">
      <computed name="Amount" value="{{round (mul Price Quantity) 2}}"/>
    </source>
  </data>

  <style name="label" color="#8a6212" font-size="9" font-weight="600" margin-bottom="2"/>
  <style name="muted" color="#74665f"/>

  {{GroupStart:Invoice}}
  <section size="A4" margin="18mm 20mm 24mm">
    <!-- Sides are start and end, never left and right, so the Arabic page is the mirror image of the others. -->
    <area side="start" x="0" y="0" width="7mm" height="100%" background="#7d1f24" layer="background"/>
    <footer class="muted" font-size="8.5">
      <p>Meridian Fairs · accounts@meridian.example<leader pattern=" "/>{{t "page"}} <page-number/> {{t "of"}} <page-count/></p>
    </footer>

    <box layout="row" gap="10">
      <box>
        <heading bookmark="{{t 'title' number=Number}}" font-size="34" font-weight="600" color="#7d1f24" line-height="1.2" margin="0">{{t "invoice"}}</heading>
        <p class="muted" font-size="12" margin-top="4">{{Number}}</p>
      </box>
      <box text-align="end" padding-top="8">
        <p font-size="13" font-weight="600" color="#7d1f24">Meridian Fairs</p>
        <p class="muted" font-size="9">London · Leipzig · Cairo</p>
      </box>
      <drawing width="38" height="38" margin-top="6" alt="Meridian Fairs">
        <circle cx="19" cy="19" r="19" fill="#dba23c"/>
        <ellipse cx="19" cy="19" rx="9" ry="19" fill="#7d1f24"/>
        <line x1="19" y1="0" x2="19" y2="38" stroke="white" stroke-width="1.2"/>
      </drawing>
    </box>

    <box layout="row" gap="18" margin="44 0 34">
      <box>
        <p class="label">{{t "billTo"}}</p>
        <p font-weight="600" font-size="12">{{Customer.Name}}</p>
        <p>{{Customer.Street}}<br/>{{Customer.City}}<br/>{{Customer.Country}}</p>
      </box>
      <box width="105">
        <p class="label">{{t "issued"}}</p>
        <p margin-bottom="10">{{date Date "long"}}</p>
        <p class="label">{{t "due"}}</p>
        <p>{{date (addDays Date TermsDays) "long"}}</p>
      </box>
      <box width="160" border-start="2 solid #dba23c" padding-start="14">
        <p class="label">{{t "amountDue"}}</p>
        <p font-size="20" font-weight="600" color="#7d1f24">{{currency Total}}</p>
      </box>
    </box>

    <table>
      <style for="cell" padding="8 10" border-bottom="0.5 solid #e6dccf"/>
      <column width="*"/>
      <column width="85"/>
      <column width="95" text-align="end"/>
      <column width="105" text-align="end"/>
      <header>
        <row background="#f9f3e9" color="#7d1f24" font-size="9" font-weight="600" border-bottom="none">
          <cell>{{t "column.item"}}</cell>
          <cell>{{t "column.quantity"}}</cell>
          <cell>{{t "column.price"}}</cell>
          <cell>{{t "column.amount"}}</cell>
        </row>
      </header>
      {{TableStart:Line}}
      <row>
        <cell>{{t (concat "service." Service)}}</cell>
        <cell class="muted">{{t (concat "unit." Unit) count=Quantity}}</cell>
        <cell>{{currency Price}}</cell>
        <cell>{{currency Amount}}</cell>
      </row>
      {{TableEnd:Line}}
    </table>

    <table width="255" margin-start="auto" margin-top="10" keep-together="true">
      <style for="cell" padding="4 10"/>
      <column width="*" role="rowheader"/>
      <column width="115" text-align="end"/>
      <row><cell>{{t "net"}}</cell><cell>{{currency Net}}</cell></row>
      <row padding-bottom="10"><cell>{{t "vat" rate=VatRate}}</cell><cell>{{currency Vat}}</cell></row>
      <row background="#7d1f24" color="white" font-size="12" font-weight="600" padding="7 10">
        <cell>{{t "total"}}</cell><cell>{{currency Total}}</cell>
      </row>
    </table>

    <box margin-top="40" keep-together="true">
      <p class="label">{{t "payment.heading"}}</p>
      <list numbering="1.">
        <item>{{t "payment.terms" total=Total days=TermsDays}}</item>
        <item>{{t "payment.account" iban="GB00 0000 0000 0000 0000 00"}}</item>
        <item>{{t "payment.reference" number=Number}}</item>
      </list>
      <p class="muted" margin-top="18">{{t "thanks"}}</p>
    </box>
  </section>
  {{GroupEnd:Invoice}}
</document>
