<?xml version="1.0" encoding="UTF-8"?>
<!-- No region: the whole letter repeats for each record. -->
<document title="Your trade terms" author="Tidewater Roasters" lang="en-GB" locale="en-GB" currency="GBP"
          size="A4" margin="45mm 25mm 28mm" font-size="11" line-height="1.4" color="#1f2933"
          xmlns:xsi="http://www.w3.org/2001/XMLSchema-instance" xsi:noNamespaceSchemaLocation="../schema/fanfold.xsd">
  <data sample="../samples/letters.csv"/>
  <style name="brand" color="#14504a" font-weight="bold"/>
  <style name="body" margin-bottom="9" text-align="justify" hyphens="auto"/>

  <area x="0" y="0" width="100%" height="5mm" background="#14504a" layer="background"/>
  <area x="25mm" y="18mm" on="first">
    <box layout="row" gap="12" vertical-align="middle">
      <image src="logo.svg" width="40" alt=""/>
      <p class="brand" font-size="16">Tidewater Roasters</p>
      <p font-size="9" color="#667480" text-align="right">The Old Sail Loft, Penryn TR10 8AE<br/>trade@tidewater.example</p>
    </box>
  </area>
  <footer font-size="8" color="#667480" text-align="center">Tidewater Roasters Ltd · Registered in England, no. 00000000</footer>

  <!-- This box lies behind the window of a DL envelope. -->
  <box width="85mm" height="35mm" margin-top="5mm" line-height="1.25" text-fit="shrink">
    <p font-weight="600">{{Name}}</p>
    <p>{{Attention}}</p>
    <p>{{Address1}}</p>
    <p>{{Address2}}</p>
    <p>{{City}} {{Postcode}}</p>
    <p>{{Country}}</p>
  </box>
  <p margin="12 0 22" color="#667480">Account {{Account}}<leader pattern=" "/>{{date @today "long"}}</p>

  <heading class="brand" font-size="15" margin-bottom="10" bookmark="{{Name}}">Your trade terms for the coming year</heading>
  <p class="body">Dear customer,</p>
  <p class="body">
    Thank you for buying your coffee from us since {{date Since "MMMM yyyy"}}. Over the past twelve months your orders came to
    <b>{{currency Spend}}</b>, and we have reviewed your terms with that in mind.
    {{#if Discount}}
    From next month you will receive a discount of <b>{{percent Discount}}</b> on every bag. On last year’s orders, that would have
    saved you {{currency (mul Spend Discount)}}.
    {{else}}
    Your prices stay as they are, and a discount begins as soon as your yearly orders pass {{currency 2500 decimals=0}}.
    {{/if}}
  </p>
  <p class="body" keep-with-next="true">Three things change for all our trade customers:</p>
  <list numbering="1." margin="0 0 9 12">
    <style for="item" margin-bottom="3"/>
    <item>Orders placed before noon are roasted and sent on the next working day.</item>
    <item>Delivery is free above {{currency 150 decimals=0}}, and we collect your empty tubs when we call.</item>
    <item>A yearly grinder service is included, at a time that suits you.</item>
  </list>
  <p class="body">
    There is nothing that you need to do. The full terms are at
    <link href="https://tidewater.example/trade?account={{Account}}" color="#14504a" text-decoration="underline">tidewater.example/trade</link>,
    and we are always glad to talk them through over a cup.
  </p>
  <box keep-together="true" margin-top="16">
    <p>Yours faithfully,</p>
    <p margin-top="26" font-weight="600">The trade team</p>
    <p color="#667480">Tidewater Roasters</p>
  </box>
</document>
