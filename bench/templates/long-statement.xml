<!-- One statement with everything that other engines give up in order to stream. -->
<document currency="USD" font-size="8" margin="50 40">
  <style for="cell" padding="2 4" border-bottom="0.25 solid #ccc"/>
  <footer>Page <page-number/> of <page-count/></footer>
  <heading>Contents</heading>
  <toc/>
  <heading>Entries</heading>
  <table columns="50 45 55 * 70 85">
    <header><row font-weight="bold"><cell>Book</cell><cell>Entry</cell><cell>Date</cell><cell>Memo</cell><cell>Amount</cell><cell>Balance</cell></row></header>
    <header on="not-first"><row><cell colspan="5">Brought forward</cell><cell><total of="sum" format="currency"/></cell></row></header>
    <footer on="not-last"><row><cell colspan="5">Carried forward</cell><cell><total of="sum" format="currency"/></cell></row></footer>
    <row><cell rowspan="0" background="#eee" border="0.5 solid">General ledger</cell><cell colspan="5">Opening balance</cell></row>
    {{TableStart:Entries}}
    {{#if Period}}
    <row repeat="true"><cell colspan="5"><heading level="2" font-size="9">Period {{Period}}</heading></cell></row>
    {{/if}}
    <row>
      <tally name="sum" value="{{Amount}}"/>
      <cell>{{Entry}}</cell><cell>{{Date}}</cell><cell>{{Memo}}</cell><cell>{{currency Amount}}</cell>
      <cell><total of="sum" format="currency"/></cell>
    </row>
    {{TableEnd:Entries}}
  </table>
  <p>Closing balance <total of="sum" format="currency"/></p>
</document>
