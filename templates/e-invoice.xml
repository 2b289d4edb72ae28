<?xml version="1.0" encoding="UTF-8"?>
<!-- A file holds one e-invoice, so give the output a field: -o 'out/{{Number}}.pdf' -->
<document title="{{Title}} {{Number}}" author="Tidewater Roasters" lang="en-GB" locale="en-IE" currency="EUR" color="#1f2933"
          conformance="pdf/a-3b"
          xmlns:xsi="http://www.w3.org/2001/XMLSchema-instance" xsi:noNamespaceSchemaLocation="../schema/fanfold.xsd">
  <data sample="../samples/e-invoices">
    <source name="Invoice" from="invoices" key="Number">
      <computed name="IsCredit" value="{{eq Type 'credit-note'}}"/>
      <computed name="Title" value="{{#if IsCredit}}Credit note{{else}}Invoice{{/if}}"/>
      <computed name="DueDate" value="{{addDays Date TermsDays}}"/>
      <computed name="Net" value="{{add (sum 'Line' 'Amount') Shipping}}"/>
      <computed name="Total" value="{{add Net (sum 'Vat' 'Tax')}}"/>
      <computed name="Due" value="{{sub Total Paid}}"/>
    </source>
    <source name="Customer" from="customers" where="CustomerID = %Invoice.CustomerID%"/>
    <source name="Line" from="lines" where="Invoice = %Invoice.Number%"/>
    <source name="LineVat" from="vat" where="Code = %Line.VatCode%"/>
    <!-- EN 16931 works VAT out on the sum for each rate, and not line by line. -->
    <source name="Vat" from="vat" where="Zone = %Invoice.Zone%">
      <computed name="Carriage" value="{{#if (eq Code ShippingVat)}}{{Shipping}}{{else}}0{{/if}}"/>
      <computed name="Taxable" value="{{add (sum 'VatLine' 'Amount') Carriage}}"/>
      <computed name="Tax" value="{{round (mul Taxable Rate) 2}}"/>
    </source>
    <source name="VatLine" from="lines" where="Invoice = %Invoice.Number% and VatCode = %Vat.Code%"/>
  </data>

  <style name="brand" color="#14504a" font-weight="bold"/>
  <style name="muted" color="#667480"/>
  <style name="label" color="#667480" font-size="7.5" font-weight="600" letter-spacing="0.6" text-transform="uppercase"/>

  {{GroupStart:Invoice}}
  <!-- What machines read. Each amount that is also printed below is checked against the lines. -->
  <e-invoice number="{{Number}}" type="{{Type}}" date="{{Date}}" delivery-date="{{Delivered}}" order-reference="{{Order}}"
             due-date="{{DueDate}}" payment-reference="{{Number}}"
             net-total="{{Net}}" total="{{Total}}" paid="{{Paid}}" amount-due="{{Due}}">
    <seller name="Tidewater Roasters GmbH" address="Am Speicher 3" postcode="20457" city="Hamburg" country="DE"
            vat-id="DE000000001" legal-id="HRB 000000" contact="Accounts" email="accounts@tidewater.example"
            endpoint="accounts@tidewater.example"/>
    {{#with Customer}}
    <buyer name="{{Name}}" id="{{CustomerID}}" contact="{{Attention}}" address="{{Street}}" postcode="{{Postcode}}" city="{{City}}"
           country="{{Country}}" vat-id="{{VatID}}" endpoint="{{Email}}"/>
    <ship-to name="{{Name}}" address="{{Street}}" postcode="{{Postcode}}" city="{{City}}" country="{{Country}}"/>
    {{/with}}
    {{TableStart:Line}}
    <invoice-line sku="{{Sku}}" name="{{Item}}" description="{{Detail}}" quantity="{{Quantity}}" unit="{{Unit}}" price="{{Price}}"
                  amount="{{Amount}}" vat-category="{{LineVat.Category}}" vat-rate="{{LineVat.Rate}}">
      {{#if Discount}}<allowance percent="{{Discount}}" reason="Discount"/>{{/if}}
    </invoice-line>
    {{TableEnd:Line}}
    {{TableStart:Vat}}
    {{#if Carriage}}<charge amount="{{Carriage}}" reason="Shipping" vat-category="{{Category}}" vat-rate="{{Rate}}"/>{{/if}}
    <vat category="{{Category}}" rate="{{Rate}}" taxable="{{Taxable}}" amount="{{Tax}}" exemption-reason="{{Reason}}"/>
    {{TableEnd:Vat}}
    {{#if IsCredit}}
    <preceding-invoice number="{{Credits}}"/>
    {{else}}
    <payment means="sepa-transfer" iban="DE52 0000 0000 0012 3456 78" account-name="Tidewater Roasters GmbH"/>
    {{/if}}
    <invoice-note value="{{Note}}"/>
  </e-invoice>

  <section size="A4" margin="18mm 18mm 24mm">
    <header on="not-first" margin="10mm 0 4mm">
      <p class="muted"><span class="brand">Tidewater Roasters</span><leader pattern=" "/>{{Title}} {{Number}}, continued</p>
    </header>
    <footer class="muted" font-size="8" border-top="0.5 solid #d9dee3" padding-top="6">
      <p>Tidewater Roasters GmbH · HRB 000000 · VAT no. DE000000001 · This file holds a Factur-X (ZUGFeRD) e-invoice<leader pattern=" "/>Page <page-number/> of <page-count/></p>
    </footer>

    <box layout="row" gap="12">
      <image src="logo.svg" width="44" alt="Tidewater Roasters"/>
      <box>
        <p class="brand" font-size="14" line-height="1.2">Tidewater Roasters GmbH</p>
        <p class="muted" font-size="9">Am Speicher 3, 20457 Hamburg, Germany<br/>accounts@tidewater.example</p>
      </box>
      <box text-align="right">
        <heading bookmark="{{Title}} {{Number}}" font-size="26" font-weight="300" line-height="1" margin="0 0 3">{{Title}}</heading>
        <p font-weight="600" font-size="11">{{Number}}</p>
      </box>
    </box>

    <box layout="row" gap="20" margin="36 0 28">
      <box width="*">
        <p class="label" margin-bottom="3">Customer</p>
        {{#with Customer}}
        <p font-weight="600" font-size="11">{{Name}}</p>
        <p>{{Attention}}</p>
        <p>{{Street}}</p>
        <p>{{Postcode}} {{City}}, {{CountryName}}</p>
        <p class="muted" margin-top="4">VAT no. {{VatID}}</p>
        {{/with}}
      </box>
      <box width="100">
        <style for="p" margin-bottom="7"/>
        <p><span class="label">Issued</span><br/>{{date Date "d MMMM yyyy"}}</p>
        <p><span class="label">Delivered</span><br/>{{date Delivered "d MMMM yyyy"}}</p>
        {{#if Order}}<p><span class="label">Your order</span><br/>{{Order}}</p>{{/if}}
      </box>
      <box width="165">
        <box background="#eef5f3" border-radius="6" padding="12 14">
          <p class="label">{{#if IsCredit}}Amount credited{{else}}Amount due{{/if}}</p>
          <p class="brand" font-size="22">{{currency Due}}</p>
          <p>{{#if IsCredit}}on invoice {{Credits}}{{else}}by {{date DueDate "d MMMM yyyy"}}{{/if}}</p>
        </box>
      </box>
    </box>

    <table>
      <style for="cell" padding="6 0" border-bottom="0.5 solid #d9dee3"/>
      <column width="*"/>
      <column width="40" text-align="right"/>
      <column width="40" padding-left="8" class="muted"/>
      <column width="60" text-align="right"/>
      <column width="62" text-align="right"/>
      <column width="44" text-align="right"/>
      <column width="76" text-align="right"/>
      <header>
        <row class="label" border-bottom="1 solid #14504a">
          <cell>Item</cell><cell>Qty</cell><cell>Unit</cell><cell>Price</cell><cell>Discount</cell><cell>VAT</cell><cell>Amount</cell>
        </row>
      </header>
      {{TableStart:Line}}
      <row>
        <cell>
          <p font-weight="600">{{Item}}</p>
          <p class="muted" font-size="8.5">{{Sku}}{{#if Detail}} · {{Detail}}{{/if}}</p>
        </cell>
        <cell>{{number Quantity}}</cell>
        <cell>{{Unit}}</cell>
        <cell>{{currency Price}}</cell>
        <cell>{{#if Discount}}{{percent Discount}}{{/if}}</cell>
        <cell>{{percent LineVat.Rate}}</cell>
        <cell>{{currency Amount}}</cell>
      </row>
      {{TableEnd:Line}}
      {{TableStart:Vat where=Carriage}}
      <row><cell colspan="5" font-weight="600">Shipping</cell><cell>{{percent Rate}}</cell><cell>{{currency Carriage}}</cell></row>
      {{TableEnd:Vat}}
    </table>

    <box layout="row" gap="40" margin-top="18" keep-together="true">
      <box padding-top="4">
        {{#if IsCredit}}
        <p class="label" margin-bottom="3">Refund</p>
        <p>We will pay this back by {{date DueDate "d MMMM yyyy"}}.</p>
        {{else}}
        <p class="label" margin-bottom="3">How to pay</p>
        <p>SEPA transfer to Tidewater Roasters GmbH<br/>IBAN DE52 0000 0000 0012 3456 78</p>
        <p>Please quote <b>{{Number}}</b>.</p>
        {{/if}}
        {{TableStart:Vat where=Taxable}}<p margin-top="12">{{Reason}}</p>{{TableEnd:Vat}}
        <p class="muted" margin-top="12">{{Note}}</p>
      </box>
      <table width="206">
        <style for="cell" padding="3 0"/>
        <style name="sum" border-top="1 solid #14504a" padding-top="6"/>
        <column width="*" role="rowheader"/>
        <column width="76" text-align="right"/>
        <row><cell>Total without VAT</cell><cell>{{currency Net}}</cell></row>
        {{TableStart:Vat where=Taxable}}
        <row><cell>VAT at {{percent Rate}} <span class="muted">of {{currency Taxable}}</span></cell><cell>{{currency Tax}}</cell></row>
        {{TableEnd:Vat}}
        {{#if Paid}}
        <row class="sum" font-weight="600"><cell>Total</cell><cell>{{currency Total}}</cell></row>
        <row><cell>Paid in advance</cell><cell>{{currency (sub 0 Paid)}}</cell></row>
        {{/if}}
        <row class="brand sum" font-size="13"><cell>{{#if Paid}}Amount due{{else}}Total{{/if}}</cell><cell>{{currency Due}}</cell></row>
      </table>
    </box>
  </section>
  {{GroupEnd:Invoice}}
</document>
