<?xml version="1.0" encoding="UTF-8"?>
<document title="Invoice {{Number}}" author="Tidewater Roasters" lang="en-GB" locale="en-GB" currency="GBP" color="#1f2933"
          xmlns:xsi="http://www.w3.org/2001/XMLSchema-instance" xsi:noNamespaceSchemaLocation="../schema/fanfold.xsd">
  <data sample="../samples/invoices">
    <source name="Invoice" from="invoices" key="Number">
      <computed name="Due" value="{{addDays Date TermsDays}}"/>
      <computed name="Net" value="{{sum 'Line' 'Amount'}}"/>
      <computed name="Vat" value="{{round (sum 'Line' 'Tax') 2}}"/>
      <computed name="Total" value="{{add Net Vat}}"/>
    </source>
    <source name="Customer" from="customers" where="CustomerID = %Invoice.CustomerID%"/>
    <source name="Line" from="lines" where="Invoice = %Invoice.Number%">
      <computed name="Amount" value="{{round (mul Product.Price Quantity (sub 1 Discount)) 2}}"/>
      <computed name="Tax" value="{{mul Amount Product.VatRate}}"/>
    </source>
    <source name="Product" from="products" where="Sku = %Line.Sku%"/>
  </data>

  <style name="brand" color="#14504a" font-weight="bold"/>
  <style name="muted" color="#667480"/>
  <style name="label" color="#667480" font-size="7.5" font-weight="600" letter-spacing="0.6" text-transform="uppercase"/>

  {{GroupStart:Invoice}}
  <section size="A4" margin="18mm 18mm 24mm">
    <header on="not-first" margin="10mm 0 4mm">
      <p class="muted"><span class="brand">Tidewater Roasters</span><leader pattern=" "/>Invoice {{Number}}, continued</p>
    </header>
    <footer class="muted" font-size="8" border-top="0.5 solid #d9dee3" padding-top="6">
      <p>Tidewater Roasters Ltd · Company no. 00000000 · VAT no. GB 000 0000 00<leader pattern=" "/>Page <page-number/> of <page-count/></p>
    </footer>

    <box layout="row" gap="12">
      <image src="logo.svg" width="44" alt="Tidewater Roasters"/>
      <box>
        <p class="brand" font-size="14" line-height="1.2">Tidewater Roasters</p>
        <p class="muted" font-size="9">The Old Sail Loft, Penryn TR10 8AE<br/>accounts@tidewater.example</p>
      </box>
      <box text-align="right">
        <heading bookmark="{{Number}} {{Customer.Name}}" font-size="26" font-weight="300" line-height="1" margin="0 0 3">Invoice</heading>
        <p font-weight="600" font-size="11">{{Number}}</p>
      </box>
    </box>

    <box layout="row" gap="20" margin="36 0 28">
      <box width="5*">
        <p class="label" margin-bottom="3">Bill to</p>
        {{TableStart:Customer}}
        <p font-weight="600" font-size="11">{{Name}}</p>
        <p>{{Attention}}</p>
        <p>{{Address1}}</p>
        <p>{{Address2}}</p>
        <p>{{City}} {{Postcode}}</p>
        <p>{{Country}}</p>
        {{TableEnd:Customer}}
      </box>
      <box width="3*">
        <p class="label" margin-bottom="3">Issued</p>
        <p margin-bottom="10">{{date Date "d MMMM yyyy"}}</p>
        {{#if Reference}}
        <p class="label" margin-bottom="3">Your reference</p>
        <p>{{Reference}}</p>
        {{/if}}
      </box>
      <box width="165">
        <box background="#eef5f3" border-radius="6" padding="12 14">
          <p class="label">Amount due</p>
          <p class="brand" font-size="22">{{currency Total}}</p>
          <p>by {{date Due "d MMMM yyyy"}}</p>
        </box>
      </box>
    </box>

    <table>
      <style for="cell" padding="6 0" border-bottom="0.5 solid #d9dee3"/>
      <column width="*"/>
      <column width="40" text-align="right"/>
      <column width="68" text-align="right"/>
      <column width="62" text-align="right"/>
      <column width="44" text-align="right"/>
      <column width="76" text-align="right"/>
      <header>
        <row class="label" border-bottom="1 solid #14504a">
          <cell>Item</cell><cell>Qty</cell><cell>Price</cell><cell>Discount</cell><cell>VAT</cell><cell>Amount</cell>
        </row>
      </header>
      {{TableStart:Line}}
      <row>
        <cell>
          <p font-weight="600">{{Product.Name}}</p>
          <p class="muted" font-size="8.5">{{Sku}}{{#if Product.Detail}} · {{Product.Detail}}{{/if}}</p>
        </cell>
        <cell>{{number Quantity}}</cell>
        <cell>{{currency Product.Price}}</cell>
        <cell>{{#if Discount}}{{percent Discount}}{{/if}}</cell>
        <cell>{{percent Product.VatRate}}</cell>
        <cell>{{currency Amount}}</cell>
      </row>
      {{TableEnd:Line}}
    </table>

    <box layout="row" gap="40" margin-top="18" keep-together="true">
      <box padding-top="4">
        <p class="label" margin-bottom="3">How to pay</p>
        <p>Bank transfer to Tidewater Roasters Ltd<br/>Sort code 00-00-00, account 00000000</p>
        <p>Please quote <b>{{Number}}</b>.</p>
        <p class="muted" margin-top="12">{{Note}}</p>
      </box>
      <table width="182">
        <style for="cell" padding="3 0"/>
        <column width="*" role="rowheader"/>
        <column width="*" text-align="right"/>
        <row><cell>Subtotal</cell><cell>{{currency Net}}</cell></row>
        <row padding-bottom="7"><cell>VAT</cell><cell>{{currency Vat}}</cell></row>
        <row class="brand" font-size="13" border-top="1 solid #14504a" padding-top="7">
          <cell>Total</cell><cell>{{currency Total}}</cell>
        </row>
      </table>
    </box>
  </section>
  {{GroupEnd:Invoice}}
</document>
