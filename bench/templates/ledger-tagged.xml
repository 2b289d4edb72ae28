<document conformance="pdf/a-2b pdf/ua-1" title="Ledger" lang="en" font-family="Sans" font-size="9" line-height="1.15">
  <font family="Sans" src="LiberationSans-Regular.ttf"/>
  <font family="Sans" src="LiberationSans-Bold.ttf" weight="bold"/>
  <style for="cell" padding="3" border-bottom="0.5 solid black"/>
  <section size="A4" margin="60 40">
    <header><p>Northwind Traders</p></header>
    <footer><p>Page <page-number/> of <page-count/></p></footer>
    <table>
      <column width="45"/>
      <column width="60"/>
      <column width="150"/>
      <column width="200"/>
      <column width="60" text-align="right"/>
      <header><row font-weight="bold"><cell>Entry</cell><cell>Date</cell><cell>Account</cell><cell>Memo</cell><cell>Amount</cell></row></header>
      {{TableStart:Entries}}
      <row><cell>{{Entry}}</cell><cell>{{Date}}</cell><cell>{{Account}}</cell><cell>{{Memo}}</cell><cell>{{Amount}}</cell></row>
      {{TableEnd:Entries}}
    </table>
  </section>
</document>
