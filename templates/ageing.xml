<?xml version="1.0" encoding="UTF-8"?>
<document title="Aged receivables" author="Northfork Millwork" lang="en-US" locale="en-US" currency="USD" font-size="9" color="#1e2530"
          xmlns:xsi="http://www.w3.org/2001/XMLSchema-instance" xsi:noNamespaceSchemaLocation="../schema/fanfold-open.xsd">
  <data sample="../samples/receivables.json">
    <source name="Invoices">
      <computed name="Due" value="{{addDays Date Terms}}"/>
      <computed name="Overdue" value="{{daysBetween Due AsOf}}"/>
      <computed name="Balance" value="{{sub Amount Paid}}"/>
      <!-- 0 is not overdue, 1 is 1 to 30 days, and so on. 4 is over 90 days. -->
      <computed name="Bucket" value="{{choose (le Overdue 0) 0 (choose (gt Overdue 90) 4 (ceil (div Overdue 30)))}}"/>
    </source>
  </data>

  <style name="muted" color="#5f6b7a"/>
  <style name="brand" color="#17375e" font-weight="600"/>

  <component name="bucket-card">
    <box border-top="5 solid {{@props.color}}" background="#f1f4f8" padding="7 10 9">
      <p class="muted"><slot/></p>
      <p font-size="16" font-weight="600">{{currency (sum "Invoices" "Balance" where=(eq Bucket @props.bucket))}}</p>
      <p class="muted">{{count "Invoices" where=(eq Bucket @props.bucket)}} of {{count "Invoices"}} items</p>
    </box>
  </component>

  <component name="amount">
    <cell>{{number @props.value "#,##0.00;(#,##0.00);–"}}</cell>
  </component>

  <component name="totals">
    <amount value="{{sum 'Invoices' 'Balance' where=(eq Bucket 0)}}"/>
    <amount value="{{sum 'Invoices' 'Balance' where=(eq Bucket 1)}}"/>
    <amount value="{{sum 'Invoices' 'Balance' where=(eq Bucket 2)}}"/>
    <amount value="{{sum 'Invoices' 'Balance' where=(eq Bucket 3)}}"/>
    <amount value="{{sum 'Invoices' 'Balance' where=(eq Bucket 4)}}"/>
    <amount value="{{sum 'Invoices' 'Balance'}}"/>
  </component>

  {{GroupStart:Report}}
  <section size="Letter" orientation="landscape" margin="0.6in 0.6in 0.75in">
    <footer class="muted" font-size="8">
      <p>{{Company}} · Aged receivables as of {{date AsOf}} · US dollars<leader pattern=" "/>Page <page-number/> of <page-count/></p>
    </footer>

    <box layout="row" margin-bottom="14">
      <box>
        <heading class="brand" font-size="24" line-height="1.1" margin="0">Aged receivables</heading>
        <p class="muted" font-size="11">{{Company}} · as of {{date AsOf "long"}}</p>
      </box>
      <box text-align="right">
        <p class="brand" font-size="24" line-height="1.1">{{currency (sum "Invoices" "Balance")}}</p>
        <p class="muted" font-size="11">outstanding, of which {{currency (sum "Invoices" "Balance" where=(gt Bucket 0))}} is overdue</p>
      </box>
    </box>

    <box layout="row" gap="8" margin-bottom="16">
      <bucket-card bucket="0" color="#9db2cc">Current</bucket-card>
      <bucket-card bucket="1" color="#e9b44c">1–30 days overdue</bucket-card>
      <bucket-card bucket="2" color="#e07f3c">31–60 days overdue</bucket-card>
      <bucket-card bucket="3" color="#c7473d">61–90 days overdue</bucket-card>
      <bucket-card bucket="4" color="#85182f">Over 90 days overdue</bucket-card>
    </box>

    <table>
      <style for="cell" padding="2.5 6"/>
      <column width="*"/>
      <column width="70"/>
      <column width="70"/>
      <column width="70" text-align="right"/>
      <column width="68" text-align="right"/>
      <column width="68" text-align="right"/>
      <column width="68" text-align="right"/>
      <column width="68" text-align="right"/>
      <column width="68" text-align="right"/>
      <column width="72" text-align="right"/>
      <header>
        <row background="#17375e" color="white" font-weight="600">
          <cell>Invoice</cell><cell>Date</cell><cell>Due</cell><cell>Days overdue</cell>
          <cell>Current</cell><cell>1–30</cell><cell>31–60</cell><cell>61–90</cell><cell>Over 90</cell><cell>Total</cell>
        </row>
      </header>
      <footer on="last">
        <row class="brand" background="#f1f4f8" border-top="1.5 solid #17375e" font-size="10">
          <cell colspan="4" role="rowheader">All customers</cell><totals/>
        </row>
      </footer>

      {{GroupStart:Invoices by="Customer" sort="Customer, Due"}}
      <row repeat="true" class="brand" font-size="10" padding-top="8"><cell colspan="10">{{Customer}}</cell></row>
      {{TableStart:Invoices}}
      <row keep-with-next="{{@last}}">
        <cell>{{Number}}</cell>
        <cell class="muted">{{date Date}}</cell>
        <cell class="muted">{{date Due}}</cell>
        <cell color="{{choose (gt Overdue 60) '#b02a37' '#1e2530'}}">{{#if (gt Overdue 0)}}{{Overdue}}{{/if}}</cell>
        <amount value="{{choose (eq Bucket 0) Balance ''}}"/>
        <amount value="{{choose (eq Bucket 1) Balance ''}}"/>
        <amount value="{{choose (eq Bucket 2) Balance ''}}"/>
        <amount value="{{choose (eq Bucket 3) Balance ''}}"/>
        <amount value="{{choose (eq Bucket 4) Balance ''}}"/>
        <amount value="{{Balance}}"/>
      </row>
      {{TableEnd:Invoices}}
      <row font-weight="600" border-top="0.5 solid #c3cdd9">
        <cell colspan="4" role="rowheader">Subtotal</cell><totals/>
      </row>
      {{GroupEnd:Invoices}}
    </table>
  </section>
  {{GroupEnd:Report}}
</document>
