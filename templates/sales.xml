<?xml version="1.0" encoding="UTF-8"?>
<document title="Sales by store" author="Larkspur Outfitters" lang="en-US" locale="en-US" currency="USD"
          size="Letter" margin="0.6in 0.75in 0.7in" font-size="9" color="#241f35"
          xmlns:xsi="http://www.w3.org/2001/XMLSchema-instance" xsi:noNamespaceSchemaLocation="../schema/fanfold.xsd">
  <data sample="../samples/sales.csv">
    <source name="Sales">
      <computed name="Quarter" value="Q{{date Month 'Q yyyy'}}"/>
    </source>
  </data>

  <style for="heading" level="1" font-size="30" font-weight="300" line-height="1.1" margin="2 0 0"/>
  <style for="heading" level="2" font-size="11.5" font-weight="600" color="#43307a" margin="14 0 3"/>
  <style for="chart" font-size="8"/>
  <style name="eyebrow" font-size="7.5" font-weight="600" letter-spacing="1.2" text-transform="uppercase" color="#6d6783"/>
  <style name="head" font-size="8" font-weight="600" color="#6d6783" padding="3 6" border-bottom="1 solid #43307a"/>
  <style name="region" font-weight="600" color="#43307a" padding="4 6 1" border-bottom="none"/>
  <style name="line" padding="1.25 6" border-bottom="none"/>
  <style name="subtotal" font-weight="600" background="#f1eef9"/>
  <style name="total" font-weight="600" color="white" background="#43307a" padding="4 6" border-top="none"/>
  <style name="strong" font-weight="600"/>

  <area x="0" y="0" width="8.5in" height="9" background="#43307a" layer="background"/>
  <footer font-size="7.5" color="#6d6783">
    Larkspur Outfitters · Net sales in US dollars<leader pattern=" "/>Page <page-number/> of <page-count/>
  </footer>

  <box layout="row">
    <box>
      <p class="eyebrow">Larkspur Outfitters</p>
      <heading>Sales by store</heading>
    </box>
    <box text-align="right">
      <p class="eyebrow">{{date (min "Sales" "Month") "MMM yyyy"}} – {{date (max "Sales" "Month") "MMM yyyy"}}</p>
      <p font-size="30" font-weight="600" line-height="1.1" margin-top="2" color="#d9572b">{{currency (sum "Sales" "Amount") decimals=0}}</p>
    </box>
  </box>

  <heading level="2">Month by month</heading>
  <chart type="bar" source="Sales" by="{{date Month 'MMM yy'}}" series-by="Region" series-order="largest" value="Amount" stacked="true"
         format="¤#,##0" colors="#43307a #8f7cc9 #d9572b #f2b880" height="124" alt="Sales in each month, by region"/>

  <heading level="2">Stores by quarter</heading>
  <crosstab source="Sales" rows="Region, Store" columns="Quarter" value="Amount" row-order="largest"
            rows-label="Region and store" format="#,##0" missing-text="–" key-width="130" value-width="*"
            header-class="head" group-class="region" key-class="line" value-class="line"
            subtotal-class="subtotal" total-class="total" total-column-class="strong"/>

  <heading level="2">Share of all sales, by product line</heading>
  <crosstab source="Sales" rows="Region" columns="Line" value="Amount" share="total" row-order="largest" column-order="largest"
            key-width="130" value-width="*" keep-together="true"
            header-class="head" key-class="line" value-class="line" total-class="subtotal" total-column-class="strong"/>
</document>
